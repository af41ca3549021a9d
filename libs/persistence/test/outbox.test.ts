import { expect, onTestFinished, test, vi } from 'vitest';
import { type Outcome, settle } from '#domain';
import { Storage } from '#persistence';
import { createDatabase } from '#testing/database';
import { Database } from '../src/database.js';

const org = 'default';
const actor = { org, id: null, name: 'test', address: null };
const FOREVER = {
  feedMs: Infinity,
  transientMs: 1e6,
  notificationsMs: Infinity,
  auditMs: Infinity,
};
const HOUR = 3_600_000;

async function open() {
  const database = await createDatabase();
  const storage = await Storage.open(database.options);
  onTestFinished(async () => {
    await storage.close();
    await database.remove();
  });
  const settings: any = { name: 'a', type: 'webhook', url: null, to: [], channels: [], events: [] };
  return {
    database,
    storage,
    enrol: () => storage.destinations.create(actor, settings, 'secret'),
    notify: () => storage.feed.append(org, [{ org, kind: 'notify', channel: 'a', payload: 'x' }]),
    prune: (policy: object) =>
      storage.retention.step({ ...FOREVER, outboxMs: Infinity, ...policy }),
    async plan(...rows: object[]) {
      const { after, through } = (await storage.plans.unplanned())!;
      const whole = rows.map((row) => ({ org, kind: 'job', dueAt: 0, ...row }));
      await storage.plans.commit(after, through, whole);
    },
    async due() {
      const [lane] = await storage.outbox.lanes();
      return storage.outbox.due(lane, Date.now(), new Set());
    },
    record: (row, outcome: Outcome, now = Date.now()) =>
      storage.outbox.record(org, [settle(row, outcome, now, [])], now),
  };
}

test('there is nothing to plan until an org is enrolled, nor after it has left', async () => {
  const { storage, enrol, notify } = await open();
  await notify();
  expect(await storage.plans.unplanned()).toBeNull();
  const { id } = await enrol();
  await notify();
  expect((await storage.plans.unplanned())!.rows).toHaveLength(1);
  await storage.eraser.destination(actor, id);
  expect(await storage.plans.unplanned()).toBeNull();
});

test('of two planners that read the same rows, one writes', async () => {
  const { storage, enrol, due } = await open();
  await enrol();
  const { after, through } = (await storage.plans.unplanned())!;
  const commit = () => storage.plans.commit(after, through, [{ org, kind: 'job', dueAt: 0 }]);
  await Promise.all([commit(), commit()]);
  expect(await due()).toHaveLength(1);
});

test('pruning waits for the planner, but no longer than a day', async () => {
  const { database, storage, enrol, notify, prune } = await open();
  await enrol();
  for (let count = 0; count < 3; count++) await notify();
  const age = (ms: number) =>
    database.query('UPDATE rowcast_feed SET created_at = ?', Date.now() - ms);

  await age(2 * HOUR);
  await prune({ feedMs: HOUR });
  expect(await storage.plans.unplanned()).toMatchObject({ rows: { length: 3 }, wasPruned: false });
  await age(26 * HOUR);
  await prune({ feedMs: HOUR });
  expect(await storage.plans.unplanned()).toMatchObject({ rows: { length: 1 }, wasPruned: true });
});

test('finished rows expire, and pending ones do not', async () => {
  const { database, enrol, plan, due, record, prune } = await open();
  await enrol();
  await plan({ address: 'old' }, { address: 'recent' }, { address: 'waiting' });
  const [old, recent, waiting] = await due();
  await record(old, { is: 'sent' }, Date.now() - 2 * HOUR);
  await record(recent, { is: 'sent' });
  await record(waiting, { is: 'postponed', until: 1 }, Date.now() - 2 * HOUR);
  await prune({ outboxMs: HOUR });
  expect(await database.query('SELECT address FROM rowcast_outbox ORDER BY id')).toEqual([
    { address: 'recent' },
    { address: 'waiting' },
  ]);
});

test("a job's step adds its rows once, and a key keeps them to one", async () => {
  const { storage, enrol, plan, due, record } = await open();
  await enrol();
  await plan({ isJob: true, payload: 'start' });
  const [job] = await due();
  const mail = { org, kind: 'mail', dueAt: 0 };
  const adds = [mail, { ...mail, key: 'digest' }, { ...mail, key: 'digest' }];
  for (let replica = 0; replica < 2; replica++)
    await record(job, { is: 'postponed', until: job.dueAt, payload: 'half', adds });
  const listed = async () => (await storage.outbox.list({ org }, {}, { limit: 9 })).items;
  expect(await listed()).toMatchObject([{ kind: 'mail' }, { kind: 'mail' }]);

  const [next] = await due();
  expect(next.payload).toBe('half');
  await record(next, { is: 'sent' });
  expect(await storage.outbox.lanes()).toMatchObject([{ kind: 'mail' }]);
});

test('new away settings make all the waiting rows due, and read them a few at a time', async () => {
  const { database, storage, enrol, plan } = await open();
  const user = { email: 'ann@example.com', username: 'Ann', role: 'member' } as const;
  const { user: ann } = await storage.users.create(actor, user);
  await enrol();
  const dueAt = Date.now() + HOUR;
  const userIds = Array.from({ length: 1200 }, (_, n) => (n % 2 ? ann.id : 'bob'));
  await plan(...userIds.map((userId) => ({ kind: 'email', userId, dueAt })));
  const waiting = () =>
    database.query('SELECT DISTINCT user_id FROM rowcast_outbox WHERE due_at = ?', dueAt);
  const reads = vi.spyOn(Database.prototype, 'readFor');
  onTestFinished(() => reads.mockRestore());

  await storage.away.replace(ann, {});
  expect(await waiting()).toEqual([{ user_id: 'bob' }]);
  await storage.away.replaceDefaults(actor, {});
  expect(await waiting()).toEqual([]);
  expect(Math.max(...reads.mock.settledResults.map(({ value }) => value.length))).toBe(250);
});
