import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { HashQueue } from '../../src/features/accounts/users/hash-queue.js';

test.each([
  ['one org behind the same proxy', () => ({ org: 'noisy', address: 'ours' })],
  ['one org at many addresses', (n: number) => ({ org: 'noisy', address: `${n}` })],
  ['one address that names many orgs', (n: number) => ({ org: `${n}`, address: 'theirs' })],
  ['one address that names our org', () => ({ org: 'quiet', address: 'theirs' })],
])('a sign-in is next although the queue was filled by %s', async (_, originOf) => {
  const queue = new HashQueue(5);
  const hashed: unknown[] = [];
  const run = (origin: any, name: unknown) => queue.run(origin, () => nextTurn(hashed.push(name)));
  const flood = Promise.allSettled(Array.from({ length: 9 }, (_, n) => run(originOf(n), n)));
  await run({ org: 'quiet', address: 'ours' }, 'quiet');
  expect((await flood).at(-1)).toMatchObject({
    reason: { message: 'More than 5 sign-ins are waiting.' },
  });
  expect(hashed).toEqual([0, 'quiet', 1, 2, 3, 4]);
});
