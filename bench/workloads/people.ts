import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../libs/testing/loopback.js';
import { percentile } from '../stats.js';
import type { Figures, Workload } from './workload.js';

const USERS = 10_000;
const PAUSE_MS = 5;
const PATIENCE_MS = 120_000;

/** Mail waits longer than any run, so all the work is planning, and nothing calls the mail server. */
const DEFAULTS = { email: { enabled: true, minPriority: 'high', unreadFor: '1d' } };

export const people: Workload = {
  name: 'people',
  servers: ['rowcast'],
  rows: [
    { label: 'Planning one notification for 10,000 users', figure: 'seconds', unit: 's' },
    { label: 'A publish meanwhile, p99', figure: 'p99', unit: 'ms' },
  ],
  async prepare(stage) {
    const env = { SMTP_URL: `smtp://127.0.0.1:${await freePort()}`, MAIL_FROM: 'hub@example.com' };
    const { api, publishing } = await stage.startHub({ env });
    // Users are planned in the order of their ids, and this one's is the last.
    await api.createUsers(stage.sized(USERS) - 1);
    await sleep(PAUSE_MS);
    const last = await api.createUser();
    await api.call('PUT', '/api/inbox/away/defaults', DEFAULTS);

    const publish = (draft: object): Promise<{ id: string }> =>
      api.call('POST', '/api/notifications', { title: 'Shipped', ...draft }, publishing.token);
    const isPlanned = async (id: string): Promise<boolean> => {
      const path = `/api/outbox?notification=${id}&limit=100`;
      return (await api.call<{ user: string }[]>('GET', path)).some(({ user }) => user === last.id);
    };

    const measure = async (): Promise<Figures> => {
      const samples: number[] = [];
      const deadline = performance.now() + PATIENCE_MS;
      const timing = await stage.time(async () => {
        const { id } = await publish({ channel: 'everyone', priority: 'high' });
        while (samples.length % 10 !== 0 || !(await isPlanned(id))) {
          const start = performance.now();
          if (start > deadline) throw new Error('It was never planned.');
          await publish({ recipient: last.id, priority: 'low' });
          samples.push(performance.now() - start);
          await sleep(PAUSE_MS);
        }
      });
      return { p99: percentile(samples, 99), slowest: percentile(samples, 100), ...timing };
    };
    await measure();
    return measure;
  },
};
