import { setTimeout as sleep } from 'node:timers/promises';
import { peakResidentBytes } from '../host/usage.js';
import { inFlight, times } from '../load/in-flight.js';
import { Backlog } from './backlog.js';
import type { Workload } from './workload.js';

const STALL_MS = 2000;

export const replay: Workload = {
  name: 'replay',
  servers: ['rowcast', 'earlier'],
  readsUsage: true,
  rows: [
    { label: 'Replay of 100,000, notifications', figure: 'rate', unit: '/s' },
    {
      label: 'Replay of 100,000, peak memory over that of 10,000',
      figure: 'peakGrowth',
      unit: '×',
    },
  ],
  async prepare(stage) {
    const total = stage.sized(100_000);
    const lastTenth = Math.floor(total * 0.9);
    const hub = await stage.startHub();
    const users = await hub.api.createUsers(1);
    const long = await Backlog.begin(stage, hub, users);
    await Backlog.grow(hub, [long], 0, lastTenth);
    const short = await Backlog.begin(stage, hub, users);
    await Backlog.grow(hub, [long, short], lastTenth, total);
    // Filling has a higher peak of memory, which would hide the replay's.
    await hub.restart();

    // As many rows in short replays warm the server up and set the peak to compare with.
    await inFlight(1, times(10), () => short.catchUp());
    const shortPeak = peakResidentBytes(stage.sandbox.pids());
    return async () => {
      const timing = await stage.time(() => long.catchUp());
      const unstalledPeak = peakResidentBytes(stage.sandbox.pids());
      // Only a reader that stops shows whether the server would buffer the whole backlog.
      await long.catchUp(async (audience) => {
        audience.setReading(false);
        await sleep(STALL_MS);
        audience.setReading(true);
      });
      const longPeak = peakResidentBytes(stage.sandbox.pids());
      return {
        rate: total / timing.seconds,
        peakGrowth: longPeak / shortPeak,
        peakGrowthBeforeStall: unstalledPeak / shortPeak,
        peakMegabytes: longPeak / 1e6,
        ...timing,
      };
    };
  },
};
