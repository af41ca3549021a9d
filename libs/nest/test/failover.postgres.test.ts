import { expect, onTestFinished, test } from 'vitest';
import { PostgresOutsider } from '../../testing/outsider.js';
import { recorder, startApp, useDatabase } from './app.js';

const series = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${prefix} ${index + 1}`);

const send = (db, prefix: string, count: number) =>
  db.query(`
    INSERT INTO rowcast_notify (channel, payload)
    SELECT 'orders', '${prefix} ' || i FROM generate_series(1, ${count}) i`);

/** A running listener, and a copy of its database that gets nothing from here on. */
async function startWithStandby(options = {}) {
  const database = await useDatabase();
  const Billing = recorder('orders', { name: 'billing', ...options });
  await (await startApp(database, [Billing])).app.close();

  const primary = new URL(database.url!).pathname.slice(1);
  const server = new PostgresOutsider(new URL('/postgres', database.url!).href);
  onTestFinished(() => server.close());
  await server.query(`CREATE DATABASE ${primary}_standby TEMPLATE ${primary}`);

  /** The standby commits some rows, and takes the primary's address. */
  async function promote(rows: number) {
    const standby = new PostgresOutsider(`${database.url}_standby`);
    await send(standby, 'new', rows);
    await standby.close();
    await server.query(`DROP DATABASE ${primary} WITH (FORCE)`);
    await server.query(`ALTER DATABASE ${primary}_standby RENAME TO ${primary}`);
  }
  return { database, Billing, promote, ...(await startApp(database, [Billing])) };
}

test.each([
  { rows: 2, options: {} },
  { rows: 100, options: {} },
  { rows: 2, options: { shared: true } },
])(
  'a named listener gets the $rows rows of a standby that was 60 behind, with $options',
  async ({ rows, options }) => {
    const { database, Billing, promote } = await startWithStandby(options);
    await send(database.connect(), 'old', 60);
    await expect.poll(() => Billing.heard).toHaveLength(60);
    await promote(rows);
    await expect.poll(() => Billing.heard).toEqual([...series('old', 60), ...series('new', rows)]);
  },
);

test('it gets them when all that the standby lacked was transient', async () => {
  const { database, Billing, promote } = await startWithStandby();
  await database.connect().query(`
    INSERT INTO rowcast_feed (org, kind, channel, payload, transient)
    SELECT 'default', 'notify', 'orders', 'old ' || i, 1 FROM generate_series(1, 60) i`);
  await expect.poll(() => Billing.heard).toHaveLength(60);
  await promote(2);
  await expect.poll(() => Billing.heard.slice(60)).toEqual(series('new', 2));
});

test("a shutdown does not put the old primary's place over the standby's", async () => {
  const { database, Billing, promote, app } = await startWithStandby();
  await send(database.connect(), 'old', 60);
  await expect.poll(() => Billing.heard).toHaveLength(60);
  await promote(2);
  await app.close();

  const { logs } = await startApp(database, [Billing]);
  await expect.poll(() => Billing.heard.slice(60)).toEqual(series('new', 2));
  expect(logs).toEqual([]);
});
