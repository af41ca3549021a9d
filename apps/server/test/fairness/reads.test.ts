import { expect, onTestFinished, test } from 'vitest';
import type { Api } from '#testing/api';
import { ENGINE } from '#testing/database';
import { type Org, PASSWORD, useHub } from '#testing/hub';
import { scrape } from '../ops/scrape.js';

const hub = useHub({ env: { READ_TIMEOUT_MS: '600000', DATABASE_TIMEOUT_MS: '600000' } });

/** No index holds such a term, and every row is nearly a match at each of its places. */
const SLOW_SEARCH = `/api/notifications?q=${'-'.repeat(450)}%2B`;

/** An org whose search compares billions of characters. */
async function greedyOrg() {
  const org = await hub.org();
  await org.admin.publishMany(500, () => ({ message: '-'.repeat(16_000) }));
  return org;
}

function search({ admin }: Org, count: number) {
  const client = new AbortController();
  onTestFinished(() => client.abort());
  const searches = { ended: 0, leave: () => client.abort() };
  for (let index = 0; index < count; index++) {
    fetch(hub.url + SLOW_SEARCH, { headers: admin.headers, signal: client.signal }).then(
      () => (searches.ended += 1),
      () => undefined,
    );
  }
  return searches;
}

const queuedReads = async (operator: Api) => (await scrape(operator)).rowcast_read_queue;

const busySessions = () =>
  hub.database.query(`SELECT 1 FROM pg_stat_activity
    WHERE datname = current_database() AND state = 'active' AND query LIKE '%ESCAPE%' AND pid <> pg_backend_pid()`);

test('two greedy orgs hold up nobody, and their reads end when they leave', async () => {
  const [first, second, quiet] = [await greedyOrg(), await greedyOrg(), await hub.org()];
  const floods = [search(first, 6), search(second, 6)];
  await expect.poll(() => queuedReads(hub.operator)).toBeGreaterThanOrEqual(12);

  const admin = await hub.login({ email: quiet.admin.account.email, password: PASSWORD });
  const socket = await (await quiet.key()).socket({ channel: 'general' });
  await socket.hears(await admin.publish());
  expect(await admin.titles('/api/notifications')).toEqual(['Hello']);
  expect((await hub.anonymous.get('/ready')).status).toBe(200);
  expect(floods.map(({ ended }) => ended)).toEqual([0, 0]);

  for (const { leave } of floods) leave();
  await expect.poll(() => queuedReads(hub.operator)).toBeLessThanOrEqual(1);
  if (ENGINE === 'postgres') await expect.poll(busySessions).toEqual([]);
  // While their searches ran, these orgs could have no connection.
  for (const org of [first, second]) await org.admin.must('GET', '/api/inbox/count');
});

test('a read ends at its deadline, waiting or not, and says so', async () => {
  const admin = (await greedyOrg()).admin.on(await hub.serve({ READ_TIMEOUT_MS: '1000' }));
  const responses = await Promise.all(Array.from({ length: 6 }, () => admin.get(SLOW_SEARCH)));
  for (const { status, body } of responses) {
    expect(status).toBe(503);
    expect(body.error).toMatch(/more than 1000 ms \(READ_TIMEOUT_MS\)/);
  }
  await expect.poll(async () => (await admin.get('/api/inbox/count')).status).toBe(200);
});
