import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import type { Reader } from '#domain';
import { Storage } from '#persistence';
import { createDatabase, type TestDatabase } from '#testing/database';
import { PostgresConnection } from '../../src/postgres/connection.js';

const ROWS = 20_000;
const PAGE = { limit: 20 };

let database: TestDatabase;
let storage: Storage;
let reader: Reader;

beforeAll(async () => {
  database = await createDatabase();
  storage = await Storage.open(database.options);
  const actor = { org: 'default', id: null, name: 'test', address: null };
  reader = (await storage.users.create(actor, { email: null, username: 'reader', role: 'member' }))
    .user;
  const db = database.connect();
  await db.query(`
    INSERT INTO rowcast_feed (org, kind, subject, channel, rank, payload)
    SELECT 'default', 'notification', n, 'c' || n % 20, 1, json_build_object(
      'title', 'Truck ' || n, 'type', 'info', 'tags', ARRAY['t' || n % 20], 'dismissible', true,
      'createdAt', '2026-01-01T00:00:00.000Z')
    FROM generate_series(1, ${ROWS}) n`);
  await storage.indexer.catchUp(new AbortController().signal);
  await db.query('VACUUM ANALYZE');
});
afterAll(async () => {
  await storage.close();
  await database.remove();
});

const mostRowsIn = (node: any): number =>
  Math.max(
    (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops'],
    ...(node.Plans ?? []).map(mostRowsIn),
  );

const history = (filter: object) => () => storage.notifications.list(reader, 'mine', filter, PAGE);

test('the plan that is kept for an inbox suits a small org beside a large one', async () => {
  const small = { ...reader, org: 'small' };
  await database.query(
    `INSERT INTO rowcast_inboxes VALUES ('small', '${reader.id}', 0, 0, 0, 0, 0)`,
  );
  await database.query(`
    INSERT INTO rowcast_item_states (org, account_id, seq, is_delivered)
    SELECT org, '${reader.id}', seq, 1 FROM rowcast_notifications`);
  onTestFinished(async () => void (await database.query('TRUNCATE rowcast_item_states')));
  await database.query('ANALYZE rowcast_item_states');
  const spy = vi.spyOn(PostgresConnection.prototype, 'query');
  onTestFinished(() => spy.mockRestore());
  const db = database.connect();
  await db.query('SET plan_cache_mode = force_generic_plan; SET random_page_cost = 1.1');

  for (const whose of [small, reader]) {
    await storage.inbox.list(whose, 'active', {}, PAGE);
    const [{ text, values, hasOnePlan }] = spy.mock.lastCall!;
    expect(hasOnePlan).toBe(true);
    await db.query(`DEALLOCATE ALL; PREPARE page AS ${text}`);
    const [row]: any[] = await db.query(
      `EXPLAIN (ANALYZE, FORMAT JSON) EXECUTE page(${values.map((it) => `'${it}'`).join()})`,
    );
    expect(mostRowsIn(row['QUERY PLAN'][0].Plan)).toBeLessThanOrEqual(500);
  }
});

test.each(
  Object.entries({
    'the history': history({}),
    'a channel': history({ channel: ['c3'] }),
    'a tag': history({ tag: ['t3'] }),
    'a rare word': history({ q: '77' }),
    'a common word': history({ q: 'truck' }),
    'the unread items': () => storage.inbox.list(reader, 'unread', {}, PAGE),
    'the unread count': () => storage.inbox.countUnread(reader),
    'the ranges of socket counts': () =>
      storage.notifications.addSocketCounts(
        Array.from({ length: 100 }, (_, i) => ({
          org: 'default',
          first: 9 * i,
          last: 9 * i + 2,
          sockets: 1,
        })),
      ),
    'a replay': () => storage.feed.readPage('default', 100, ROWS),
  }),
)('reading %s visits a page of rows, not the table', async (name, read) => {
  const visited: number[] = [];
  const { query } = PostgresConnection.prototype;
  const spy = vi.spyOn(PostgresConnection.prototype, 'query');
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementation(async function (this: PostgresConnection, statement) {
    if (!/^\s*(SELECT \w|WITH|INSERT)/.test(statement.text)) return query.call(this, statement);
    const [row]: any[] = await query.call(this, {
      sql: '',
      text: `EXPLAIN (ANALYZE, FORMAT JSON) ${statement.text}`,
      values: statement.values,
    });
    visited.push(mostRowsIn(row['QUERY PLAN'][0].Plan));
    return query.call(this, statement);
  });
  await read();
  expect(Math.max(...visited)).toBeGreaterThan(0);
  expect(Math.max(...visited)).toBeLessThanOrEqual(name === 'a common word' ? 2000 : 500);
});
