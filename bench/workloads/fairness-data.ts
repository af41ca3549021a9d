import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import sqlite3 from 'sqlite3';
import type { Request } from '../load/http-client.js';
import type { Hub } from '../servers/hub.js';
import { BATCH_SIZE } from '../servers/rowcast-api.js';

const ROWS_PER_INSERT = 20_000;

/** Copies the org's first notification. It goes straight into the feed, which is the quickest way. */
const COPIES = `
  WITH RECURSIVE numbers (n) AS (SELECT ?1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ?2),
    first AS (SELECT document FROM rowcast_notifications WHERE org = 'default' ORDER BY seq LIMIT 1)
  INSERT INTO rowcast_feed (org, kind, subject, channel, rank, payload)
  SELECT 'default', 'notification', printf('copy-%09d', n), 'channel-' || (n % 50), 1,
    json_set(document, '$.id', printf('copy-%09d', n), '$.channel', 'channel-' || (n % 50),
      '$.title', 'Truck ' || n)
  FROM first CROSS JOIN numbers`;

const batchOf = (channel: string, bytes: number, length: number): string =>
  JSON.stringify({
    notifications: Array(length).fill({
      channel,
      title: 'Large',
      message: 'word '.repeat(bytes / 5),
    }),
  });

async function fill(hub: Hub, rows: number): Promise<void> {
  const { api } = hub;
  const first = { channel: 'channel-0', title: 'Truck', message: 'It is late at the dock.' };
  await api.call('POST', '/api/notifications', first);
  const db = new sqlite3.Database(hub.databasePath);
  const run = (statement: string, values: number[]): Promise<void> =>
    new Promise((resolve, reject) =>
      db.run(statement, values, (error) => (error ? reject(error) : resolve())),
    );
  for (const pragma of ['busy_timeout = 60000', 'synchronous = OFF', 'cache_size = -262144'])
    await run(`PRAGMA ${pragma}`, []);
  for (let from = 1; from <= rows; from += ROWS_PER_INSERT)
    await run(COPIES, [from, Math.min(rows, from + ROWS_PER_INSERT - 1)]);
  await promisify(db.close.bind(db))();

  const { path, token } = hub.publishing;
  await api.http.send({
    method: 'POST',
    path: `${path}/batch`,
    token,
    body: batchOf('large', 16_000, 500),
  });
  await api.call('POST', path, { ...first, title: 'Newest' });
  while ((await api.call<unknown[]>('GET', `${path}?q=newest`)).length === 0) await sleep(100);
}

/** Fills the default org, and gives the costliest requests of each kind that it is allowed. */
export async function greedyOrg(hub: Hub, rows: number): Promise<Record<string, Request[]>> {
  await fill(hub, rows);
  const { token } = hub.publishing;
  const list = (query: string): Request => ({
    method: 'GET',
    path: `/api/notifications?${encodeURI(query)}`,
    token,
  });
  const post = (path: string, body: string): Request => ({ method: 'POST', path, token, body });
  const bulk = (body: object): Request => post('/api/inbox/bulk', JSON.stringify(body));
  const ids = Array.from(
    { length: BATCH_SIZE },
    (_, at) => `copy-${String(at + 1).padStart(9, '0')}`,
  );
  const prefixes = Array.from({ length: 63 }, (_, at) => `${at + 1}*`);
  return {
    searches: [
      list('q=卡车'),
      list(`q=${'- '.repeat(249)}%`),
      list(`q=truck ${prefixes.join(' ')}`),
    ],
    scans: [list('offset=10000000'), list('tag=a&tag=b'), list('from=2000-01-01&offset=10000000')],
    pages: [list('channel=large&limit=1000')],
    bulk: [bulk({ action: 'read', ids }), bulk({ action: 'unread', all: true })],
    batches: [post('/api/notifications/batch', batchOf('batches', 8000, BATCH_SIZE))],
  };
}
