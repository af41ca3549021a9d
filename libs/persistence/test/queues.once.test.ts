import { expect, test } from 'vitest';
import { WriteQueue } from '../src/write-queue.js';

test("a write is in the next group, whatever another org's backlog", () => {
  const queue = new WriteQueue();
  const operation = {};
  const add = (org: string) =>
    queue.add(org, { operation, input: org, rows: 1, deadline: 0 } as any);
  for (let count = 0; count < 20_000; count++) add('noisy');
  add('quiet');
  const group = queue.takeGroup().map(({ input }) => input);
  expect(group).toContain('quiet');
  expect(group.length).toBeLessThanOrEqual(1000);
});

test.each([
  ['change many rows', 1000, 1],
  ['cannot be done together', 1, 100],
])('a group holds few writes that %s', (_, cost, most) => {
  const queue = new WriteQueue();
  for (let count = 0; count < 2000; count++)
    queue.add('noisy', { operation: { cost }, rows: 1, deadline: 0 } as any);
  expect(queue.takeGroup().length).toBeLessThanOrEqual(most);
});
