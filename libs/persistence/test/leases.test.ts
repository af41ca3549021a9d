import { expect, onTestFinished, test, vi } from 'vitest';
import { createDatabase } from '#testing/database';
import { Storage } from '../src/index.js';

const MINUTE = 60_000;

/** Two processes' holds on one database, and clocks that only the test moves. */
async function open() {
  const database = await createDatabase();
  const [a, b] = [await Storage.open(database.options), await Storage.open(database.options)];
  vi.useFakeTimers({ toFake: ['Date', 'performance'] });
  onTestFinished(async () => {
    vi.useRealTimers();
    await Promise.all([a.close(), b.close()]);
    await database.remove();
  });
  const passesFence = (lease) => a['database'].write('default', (tx) => lease.isHeldIn(tx));
  return { a: a.leases, b: b.leases, passesFence };
}

test('of those who ask at once one gets a lease, and the next gets it when it is released', async () => {
  const { a, b } = await open();
  const taken = await Promise.all([a, b, a, b].map((leases) => leases.take('work', MINUTE)));
  const [lease, ...others] = taken.filter((it) => it !== null);
  expect(others).toEqual([]);
  expect(await b.take('other work', MINUTE)).not.toBeNull();

  await lease.release();
  expect(lease.isFresh).toBe(false);
  expect(await b.take('work', MINUTE)).not.toBeNull();
});

test('a lease lasts while it is renewed, and its old holder is fenced out afterwards', async () => {
  const { a, b, passesFence } = await open();
  const first = (await a.take('work', MINUTE))!;
  for (let round = 0; round < 3; round++) {
    expect(await first.renew()).toBe(true);
    expect(await b.take('work', 1)).toBeNull();
    vi.advanceTimersByTime(MINUTE - 1);
    expect(await b.take('work', 1)).toBeNull();
    expect(first.isFresh).toBe(true);
  }
  expect(await passesFence(first)).toBe(true);

  vi.advanceTimersByTime(1);
  expect(first.isFresh).toBe(false);
  const second = (await b.take('work', MINUTE))!;
  expect(await first.renew()).toBe(false);
  await first.release();
  expect([await passesFence(first), await passesFence(second)]).toEqual([false, true]);

  await second.release();
  expect(await a.take('work', MINUTE)).not.toBeNull();
  expect(await passesFence(first)).toBe(false);
});

test('a wrong wall clock neither ends a lease nor prolongs it', async () => {
  const { a, b } = await open();
  const setYear = (year: number) => vi.setSystemTime(new Date(year, 0));
  setYear(2100);
  await a.take('work', MINUTE);
  expect(await b.take('work', MINUTE)).toBeNull();
  setYear(2200);
  expect(await b.take('work', MINUTE)).toBeNull();
  setYear(2000);
  vi.advanceTimersByTime(MINUTE);
  expect(await b.take('work', MINUTE)).not.toBeNull();
});
