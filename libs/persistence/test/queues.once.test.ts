import { expect, test } from 'vitest';
import { WriteQueue } from '../src/write-queue.js';

test("a write is in the next group, whatever another org's backlog", () => {
  const queue = new WriteQueue();
  const add = (org: string) => queue.add(org, { input: org, rows: 1 } as any);
  for (let count = 0; count < 20_000; count++) add('noisy');
  add('quiet');
  const group = queue.takeGroup().map(({ input }) => input);
  expect(group).toContain('quiet');
  expect(group.length).toBeLessThanOrEqual(1000);
});
