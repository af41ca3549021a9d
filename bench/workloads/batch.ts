import { forSeconds, inFlight } from '../load/in-flight.js';
import { message } from '../load/message.js';
import { BATCH_SIZE } from '../servers/rowcast-api.js';
import { ROWCASTS } from '../servers/server.js';
import type { Figures, Workload } from './workload.js';

const IN_FLIGHT = 4;

export const batch: Workload = {
  name: 'batch',
  servers: ROWCASTS,
  rows: [{ label: 'Batches of 1,000, notifications', figure: 'rate', unit: '/s' }],
  async prepare(stage) {
    const hub = await stage.startHub({ env: { MAX_PUBLISHES_PER_SECOND: '1000000' } });
    const audience = stage.audience();
    await audience.join(await hub.subscriptions(1));

    let published = 0;
    const publish = (): Promise<void> => {
      const sequences = Array.from({ length: BATCH_SIZE }, () => published++);
      for (const sequence of sequences) audience.expect(sequence);
      const bodies = sequences.map((sequence) => message(sequence));
      return hub.api.publishAll(bodies, hub.publishing.token);
    };
    const isLastIndexed = async (): Promise<boolean> => {
      const path = `/api/notifications?q=${String(published - 1).padStart(8, '0')}`;
      return (await hub.api.call<unknown[]>('GET', path)).length > 0;
    };

    // The clock stops when a search finds the last one, so an index that lags gains nothing.
    const measure = async (seconds: number): Promise<Figures> => {
      hub.api.http.disconnect();
      const before = published;
      const timing = await stage.time(async () => {
        await inFlight(IN_FLIGHT, forSeconds(seconds), publish);
        await publish();
        await audience.verify();
        while (!(await isLastIndexed()));
      });
      return { rate: (published - before) / timing.seconds, ...timing };
    };
    await measure(stage.settings.warmUp);
    return () => measure(stage.settings.seconds);
  },
};
