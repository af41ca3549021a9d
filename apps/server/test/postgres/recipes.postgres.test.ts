import { DataSource } from 'typeorm';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { diagnose, Storage } from '#persistence';
import { ADMIN, startHub, useHub } from '#testing/hub';
import { PostgresOutsider } from '#testing/outsider';
import { type PostgresServer, startPostgres } from '#testing/postgres-server';
import { startApp } from '../../../../libs/nest/test/app.js';
import { blocksUnder } from '../plain-sql/doc-blocks.js';

const HEADING = 'A schema of its own';
const [SCHEMA, GRANTS, OWNERSHIP] = blocksUnder('postgres.md', HEADING, 'sql');
const [SERVE] = blocksUnder('postgres.md', HEADING, 'sh');

const hub = useHub({ replicas: 0 });
/** Roles belong to a whole server, so the docs' names need one of their own. */
let server: PostgresServer;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server.stop());

function connect(url: string) {
  const db = new PostgresOutsider(url);
  onTestFinished(() => db.close());
  return db;
}

async function run(DATABASE_URL: string, ...args: string[]) {
  const rowcast = hub.run(args, { DATABASE_URL });
  return `${await rowcast.exited} ${rowcast.output}`;
}

test('the documented recipes work for roles that are not superusers', async () => {
  const { host } = new URL(server.url);
  const root = connect(server.url);
  await root.query(`CREATE ROLE app LOGIN PASSWORD 'app'`);
  await root.query('CREATE DATABASE shop OWNER app');
  const administrator = connect(new URL('/shop', server.url).href);
  const appUrl = `postgres://app:app@${host}/shop`;
  const app = connect(appUrl);
  const hubUrl = /'(postgres:.*?)'/.exec(SERVE)![1].replace('db.example.com', host);
  const [pathless] = hubUrl.split('?');
  const problems = async (databaseUrl: string) =>
    (await diagnose({ ...hub.database.options, databaseUrl })).filter((it) => it.level !== 'ok');

  await administrator.query(SCHEMA);
  const replica = await hub.serve({ DATABASE_URL: hubUrl });
  onTestFinished(async () => void (await replica.stop()));
  const socket = await (await hub.login(ADMIN, replica)).socket({ channel: '*' });
  const heard = () => socket.frames.flatMap((it) => it.payload ?? it.data?.title ?? []);
  await app.query('CREATE TABLE orders (id integer PRIMARY KEY, state text)');
  expect(await run(appUrl, 'watch', 'orders', '--channel=rows')).toMatch(/^1 .*"hub".*may not use/);

  await connect(hubUrl).query(GRANTS);
  await app.query(`INSERT INTO hub.rowcast_notify (channel, payload) VALUES ('orders', 'plain')`);
  await expect(app.query('SELECT FROM hub.rowcast_users')).rejects.toThrow('permission denied');

  const { rowcast, app: nest } = await startApp(hub.database, [], { databaseUrl: hubUrl });
  const source = await new DataSource({ type: 'postgres', url: appUrl }).initialize();
  await source.transaction(async (manager) => {
    await rowcast.notify('orders', 'managed', manager);
    await rowcast.publish({ channel: 'orders', title: 'Late' }, manager);
  });
  await Promise.all([source.destroy(), nest.close()]);

  await administrator.query(OWNERSHIP);
  expect(await run(pathless, 'watch', 'orders', '--channel=rows', '--columns=id')).toMatch(/^0 /);
  // The hub, whose search path has no `orders`, reinstalls the watch under the same name.
  await app.query('DROP TABLE orders; CREATE TABLE orders (id integer PRIMARY KEY, state text)');
  await replica.prints(/It is reinstalled/);
  await app.query(`INSERT INTO orders VALUES (1, 'new')`);
  await expect
    .poll(heard)
    .toEqual(['plain', 'managed', 'Late', '{"table":"orders","op":"insert","row":{"id":1}}']);
  expect(await problems(pathless)).toEqual([]);

  await administrator.query('REVOKE USAGE ON SCHEMA hub FROM app; REVOKE app FROM rowcast');
  for (const lack of ['cannot reach', 'could not reinstall']) {
    const [{ text, mend }] = await problems(hubUrl);
    expect(text).toContain(lack);
    await administrator.query(mend!.replace('Run: ', ''));
  }
  expect(await problems(hubUrl)).toEqual([]);

  await replica.stop();
  expect(await run(pathless, 'uninstall', '--yes')).toMatch(/^1 .*search_path%3Dhub/);
  expect(await run(hubUrl, 'uninstall', '--yes')).toMatch(/^0 Removed/);
  await app.query(`INSERT INTO orders VALUES (2, 'new')`);
  expect(await app.query(`SELECT relname FROM pg_class WHERE relname LIKE 'rowcast%'`)).toEqual([]);
});

test('a second hub is made only on request, and a command never guesses between two', async () => {
  const { database } = await startHub({ replicas: 0 });
  await database.query('CREATE SCHEMA one; CREATE SCHEMA two; CREATE SCHEMA shop');
  const open = async (path: string | null, findsHub = false) => {
    const query = path ? `?options=${encodeURIComponent(`-c search_path=${path}`)}` : '';
    const databaseUrl = database.url + query;
    await (await Storage.open({ ...database.options, databaseUrl, findsHub })).close();
  };
  await expect(open('absent')).rejects.toThrow('no schema that this role may use');
  await open('one');
  await expect(open(null)).rejects.toThrow(/schema "one".*For a second hub/);
  await expect(open('two', true)).rejects.toThrow('schema "one"');
  await open(null, true);
  await database.query('DELETE FROM one.rowcast_definitions');
  await open('shop,one');
  await open('two');
  await expect(open(null, true)).rejects.toThrow('"one" and in "two"');
  expect(
    await database.query(
      `SELECT DISTINCT schemaname FROM pg_tables WHERE tablename LIKE 'rowcast%' ORDER BY 1`,
    ),
  ).toEqual([{ schemaname: 'one' }, { schemaname: 'two' }]);
});

test('under a publication of all tables, a hub starts, searches, marks and deletes', async () => {
  const hub = await startHub({ replicas: 0 });
  await hub.database.query('CREATE PUBLICATION everything FOR ALL TABLES');
  const replica = await hub.serve();
  const admin = await hub.login(ADMIN, replica);
  const { id } = await admin.publish({ title: 'Truck one', tags: ['dock'] });
  await hub.database.query(
    `INSERT INTO rowcast_publish (channel, title) VALUES ('a', 'Truck two')`,
  );
  expect(await admin.titles('/api/notifications?q=truck')).toEqual(['Truck two', 'Truck one']);
  await admin.must('POST', `/api/inbox/${id}/read`);
  await admin.must('DELETE', `/api/notifications/${id}`);
  expect(await admin.titles('/api/notifications?q=truck')).toEqual(['Truck two']);
  expect(replica.logs.filter(({ err }) => err)).toEqual([]);
});
