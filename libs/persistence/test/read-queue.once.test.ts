import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ReadQueue } from '../src/read-queue.js';
import type { Stop } from '../src/stop.js';

let queue: ReadQueue;
let running: string[];

beforeEach(() => {
  vi.useFakeTimers();
  queue = new ReadQueue({ connections: 3, maxPerOrg: 1000, timeoutMs: 10_000 });
  running = [];
});
afterEach(() => void vi.useRealTimers());

/** A read that needs this long without a break. It gives "done", or why it was refused. */
function read(org: string, ms: number, { signal, bytes = 0 }: any = {}) {
  const attempt = (stop: Stop, loaded: (bytes: number) => void) =>
    new Promise((resolve, reject) => {
      running.push(org);
      loaded(bytes);
      setTimeout(resolve, ms, 'done');
      stop.onRequest = () => reject(new Error('Interrupted.'));
    }).finally(() => running.splice(running.indexOf(org), 1));
  return queue.run({ org, signal }, attempt).catch(({ message }) => message);
}

const flood = (org: string, ms: number, count = 10) =>
  Promise.all(Array.from({ length: count }, () => read(org, ms)));

test("a read is not behind another org's backlog", async () => {
  const reads = [flood('noisy', 10, 500), read('quiet', 10)];
  expect(running).toEqual(['noisy', 'noisy', 'quiet']);
  await vi.runAllTimersAsync();
  await Promise.all(reads);
  expect(queue.reads).toBe(0);
});

test('two greedy orgs leave a connection free', async () => {
  void flood('a', 60_000);
  void flood('b', 60_000);
  await vi.advanceTimersByTimeAsync(300);
  for (let step = 0; step < 50; step++) {
    expect(running.toSorted()).toEqual(['a', 'b']);
    await vi.advanceTimersByTimeAsync(100);
  }
});

test("however many are greedy, a quick read ends before their slow ones, even its own org's", async () => {
  for (const org of ['a', 'b', 'c', 'd', 'e']) void flood(org, 60_000);
  void read('own', 60_000);
  const quick = [read('quiet', 5), read('own', 5)];
  await vi.runAllTimersAsync();
  expect(await Promise.all(quick)).toEqual(['done', 'done']);
});

test('a slow read that had to make way starts again, and ends', async () => {
  const reads = flood('a', 1000, 4);
  await vi.runAllTimersAsync();
  expect(await reads).toEqual(['done', 'done', 'done', 'done']);
});

test('running, postponed and waiting reads all end at the deadline', async () => {
  const reads = flood('a', 60_000, 100);
  await vi.advanceTimersByTimeAsync(10_001);
  expect(new Set(await reads)).toEqual(new Set([expect.stringContaining('more than 10000 ms')]));
  expect([running, queue.reads]).toEqual([[], 0]);
});

test('and when their client leaves', async () => {
  const client = new AbortController();
  for (let count = 0; count < 8; count++) void read('a', 60_000, client);
  await vi.advanceTimersByTimeAsync(600);
  client.abort();
  await vi.advanceTimersByTimeAsync(1);
  expect([running, queue.reads]).toEqual([[], 0]);
  expect(await read('a', 1, client)).toBe('The client has left.');
});

test('after a large page an org pauses, but only in company', async () => {
  const readLarge = async () => {
    void read('a', 1, { bytes: 8e6 });
    await vi.advanceTimersByTimeAsync(2);
  };
  await readLarge();
  void read('a', 1);
  expect(running).toEqual(['a']);

  void read('b', 1);
  await readLarge();
  const reads = [read('a', 1), read('b', 1)];
  expect(running).toEqual(['b']);
  await vi.runAllTimersAsync();
  expect(await Promise.all(reads)).toEqual(['done', 'done']);
});
