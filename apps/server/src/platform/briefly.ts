import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for `work`, but no longer than this. It goes on afterwards, so it must not reject. */
export async function briefly(work: Promise<unknown>, patienceMs: number): Promise<void> {
  await Promise.race([work, sleep(patienceMs, undefined, { ref: false })]);
}
