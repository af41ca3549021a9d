import sql, { type Sql } from 'sql-template-tag';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { fromDraft, INBOX_VIEWS, settle } from '#domain';
import { createDatabase, type TestDatabase } from '#testing/database';
import { Storage } from '../src/index.js';
import { SqliteConnection } from '../src/sqlite/connection.js';

const org = 'default';
const actor = { org, id: null, name: 'test', address: null };
const paging = { limit: 50 };
let database: TestDatabase;
let storage: Storage;
let reader: any;

function publish(id: string, key?: string) {
  const payload = JSON.stringify(
    fromDraft({ channel: 'a', title: 'x', tags: ['t'] }, { id, sender: reader, recipient: null }),
  );
  const entry: any = { org, kind: 'notification', subject: id, channel: 'a', rank: 1, payload };
  return storage.feed.append(org, [entry], key ? { senderId: reader.id, key } : undefined);
}

beforeAll(async () => {
  database = await createDatabase();
  storage = await Storage.open(database.options);
  reader = (
    await storage.users.create(actor, { email: 'a@example.com', username: 'a', role: 'admin' })
  ).user;
  await publish('one');
});

afterAll(async () => {
  await storage.close();
  await database.remove();
});

/** The plan of each statement that `work` sends, TypeORM's included, as the hub's own SQLite makes it. */
async function plansOf(work: () => Promise<unknown>) {
  const explainer = await SqliteConnection.open(database.path, 'write');
  const runner = Object.getPrototypeOf(explainer.manager.connection.createQueryRunner());
  const [ours, typeorms] = [
    vi.spyOn(SqliteConnection.prototype, 'query'),
    vi.spyOn(runner, 'query'),
  ];
  await work();
  const statements: [string, unknown[]][] = [
    ...ours.mock.calls.map(([it]: Sql[]): [string, unknown[]] => [it.sql, it.values]),
    ...(typeorms.mock.calls as any[]),
  ];
  vi.restoreAllMocks();
  const plans = [];
  for (const [text, values] of statements) {
    expect(text, 'SQLite would compile it anew on every run').not.toMatch(/LIMIT \?/);
    plans.push(
      (await explainer.manager.query(`EXPLAIN QUERY PLAN ${text}`, values)).map(
        ({ detail }) => detail,
      ),
    );
  }
  await explainer.close();
  return plans as string[][];
}

/** Steps that walk a stored table, or all of one org's part of it. Subqueries and the search index are no tables. */
function scansIn(plans: string[][]) {
  return plans.flatMap((plan) => {
    const subqueries = plan.flatMap(
      (step) => /^(?:CO-ROUTINE|MATERIALIZE) (.+)/.exec(step)?.[1] ?? [],
    );
    return plan.filter((step) => {
      const scanned =
        /^SCAN (?!CONSTANT ROW|\d+ CONSTANT|\d+-ROW|rowcast_search_words VIRTUAL TABLE INDEX \d+:[M=]|rowcast_search_progress|json_each|v VIRTUAL TABLE)(.+)/.exec(
          step,
        )?.[1];
      if (scanned) return !subqueries.includes(scanned);
      return /AUTOMATIC/.test(step) || /^SEARCH n .*\((org=\?|rowid[<>].*)\)/.test(step);
    });
  });
}

test('a scan would be noticed', async () => {
  const scan = () =>
    storage['database'].writer.submit(
      org,
      (tx) => tx.query(sql`SELECT 1 FROM rowcast_feed WHERE kind = ${'x'}`),
      null,
    );
  expect(scansIn(await plansOf(scan))).toEqual(['SCAN rowcast_feed']);
});

test.each([
  [{}, 'by_recipient'],
  [{ channel: ['a'] }, 'by_channel'],
  [{ priority: ['high'] }, 'by_rank'],
  [{ type: ['error'] }, 'by_type'],
  [{ status: ['answered'] }, 'by_status'],
  [{ source: ['gate'] }, 'by_source'],
  [{ sent: true }, 'by_sender'],
  [{ from: 1, to: 2 }, 'by_time'],
  [{ tag: ['t'] }, 'SEARCH t USING PRIMARY KEY'],
  [{ sent: false }, 'by_recipient'],
  [{ tag: ['t', 'u'] }, 'by_recipient'],
  [{ q: 'word' }, 'rowcast_search_words VIRTUAL TABLE'],
  [{ q: '卡' }, 'rowcast_search_words VIRTUAL TABLE'],
  [{ q: 'web01宕机' }, 'rowcast_search_words VIRTUAL TABLE'],
  [{ q: 'รถ' }, 'rowcast_search_words VIRTUAL TABLE'],
  [{ q: '🚚' }, 'rowcast_search_words VIRTUAL TABLE'],
])('a list filtered by %j walks %s in order, and scans nothing', async (filter: any, index) => {
  for (const page of [paging, { ...paging, before: '9' }]) {
    const plans = await plansOf(() => storage.notifications.list(reader, 'mine', filter, page));
    expect(scansIn(plans)).toEqual([]);
    expect(plans.flat().join('\n')).toContain(index);
    // The one sort allowed is of the page itself.
    expect(
      plans
        .at(-1)!
        .slice(0, -1)
        .filter((step) => /TEMP B-TREE/.test(step)),
    ).toEqual([]);
  }
});

test.each<[string, () => Promise<unknown>]>([
  ['publishing', () => publish('two', 'key')],
  ['tailing the feed', () => storage.feed.readAfter({ id: 1, cursor: '' }, 512)],
  ['replay', () => storage.feed.readPage(org, 1, 9)],
  ['checking a cursor', () => storage.feed.locate('1-1')],
  ['checking a key', () => storage.keys.findByHash('hash')],
  [
    'checking a token',
    () =>
      Promise.all([storage.users.find(org, reader.id), storage.users.hasSessionEnded(org, 'a')]),
  ],
  ['finding a recipient', () => storage.users.resolve(org, 'nobody')],
  [
    'listing the whole org',
    () => storage.notifications.list(reader, 'org', {}, { ...paging, before: '9' }),
  ],
  ['channel counts', () => storage.channels.list(reader, 'mine', paging)],
  ['getting one', () => storage.notifications.find(reader, 'one')],
  ['delivery', () => storage.notifications.delivery(reader, 'one')],
  [
    'editing',
    () =>
      storage.notifications.revise(reader, 'one', 'item.updated', ({ notification }) => ({
        ...notification,
        priority: 'low',
        tags: [],
      })),
  ],
  ['reading one', () => storage.inbox.apply(reader, 'read', 'one')],
  ['acknowledging', () => storage.inbox.acknowledge(reader, ['one', 'two'])],
  ['reading all', () => storage.inbox.applyToAll(reader, 'read')],
  ['the unread count', () => storage.inbox.countUnread(reader)],
  ...INBOX_VIEWS.map((view): [string, () => Promise<unknown>] => [
    `the ${view} inbox`,
    () => storage.inbox.list(reader, view, {}, paging),
  ]),
])('%s scans nothing', async (_, work) => {
  const plans = await plansOf(work);
  expect(plans).not.toEqual([]);
  expect(scansIn(plans)).toEqual([]);
});

test("a guest's lists walk each of its channels in order, and nothing else", async () => {
  const { user: guest } = await storage.users.create(actor, {
    email: null,
    username: 'g',
    role: 'guest',
  });
  await storage.channels.create(actor, 'b', {});
  for (const name of ['a', 'b']) await storage.channels.addMember(actor, name, guest.id);
  for (const list of [
    () => storage.notifications.list(guest, 'mine', {}, paging),
    () => storage.inbox.list(guest, 'active', {}, paging),
  ]) {
    const plans = await plansOf(list);
    expect(scansIn(plans)).toEqual([]);
    const steps = plans.at(-1)!.slice(0, -1);
    expect(steps.filter((step) => /by_channel|TEMP B-TREE/.test(step))).toEqual(
      Array(2).fill(expect.stringContaining('by_channel')),
    );
  }
  expect(scansIn(await plansOf(() => storage.inbox.countUnread(guest)))).toEqual([]);
});

test('counting sockets reads only the ranges that it is given', async () => {
  const plans = await plansOf(() =>
    storage.notifications.addSocketCounts([{ org, first: 1, last: 9, sockets: 1 }]),
  );
  expect(scansIn(plans)).toEqual(['SEARCH n USING INTEGER PRIMARY KEY (rowid>? AND rowid<?)']);
});

test('the outbox is sent and listed along its indexes', async () => {
  const settings: any = { name: 'a', type: 'webhook', unreadForMs: 1 };
  const { id } = await storage.destinations.create(actor, settings, 'secret');
  const { after, through } = (await storage.plans.unplanned())!;
  const row = { org, kind: 'webhook', dueAt: 0, destinationId: id, notificationId: 'one' };
  await storage.plans.commit(after, through, [row]);
  const plans = await plansOf(async () => {
    const [lane] = await storage.outbox.lanes();
    const [due] = await storage.outbox.due(lane, 1, new Set(['taken']));
    await storage.outbox.record(org, [settle(due, { is: 'sent' }, 1, [])], 1);
    for (const filter of [{}, { destination: id }, { notification: 'one' }])
      await storage.outbox.list(reader, filter, paging);
  });
  // The recursive walk from lane to lane is no table.
  expect(scansIn(plans).filter((step) => step !== 'SCAN lanes')).toEqual([]);
  for (const index of ['pending', 'by_org', 'by_destination', 'by_notification'])
    expect(plans.flat().join()).toContain(`rowcast_outbox_${index}`);
});
