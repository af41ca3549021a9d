import { statSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase, type TestDatabase } from '#testing/database';
import { startHub } from '#testing/hub';
import { dumpSchema } from '#testing/schema-dump';
import { type Release, RELEASES } from './releases.js';
import { Served } from './served.js';

/** More than a connection's page cache, so that uncommitted pages reach the log. */
const BALLAST_BYTES = 32 * 2 ** 20;

const open = async (database: TestDatabase) => (await Storage.open(database.options)).close();
const migrationsOf = async (database: TestDatabase) =>
  (await database.query('SELECT name FROM rowcast_migrations ORDER BY id')).map(({ name }) => name);

/** Makes an upgrade hang inside its transaction, as it records that this migration has run. */
async function stallAfter(migration: string, database: TestDatabase) {
  const db = database.connect();
  const trigger = `CREATE TRIGGER stall AFTER INSERT ON rowcast_migrations
    FOR EACH ROW WHEN (NEW.name = '${migration}')`;
  if (database.url) {
    await db.query(`SELECT pg_advisory_lock(1);
      CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        WHILE NOT pg_try_advisory_xact_lock(1) LOOP PERFORM pg_sleep(0.1); END LOOP;
        RETURN NULL;
      END $$;
      ${trigger} EXECUTE FUNCTION stall()`);
    const sleepers = `SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND wait_event = 'PgSleep'`;
    return {
      isReached: async () => (await db.query(sleepers)).length > 0,
      async remove() {
        await db.query('SELECT pg_advisory_unlock(1)');
        await db.query('DROP FUNCTION stall CASCADE');
      },
    };
  }
  await db.query('CREATE TABLE ballast (bytes BLOB)');
  await db.query(`${trigger} BEGIN
    INSERT INTO ballast VALUES (zeroblob(${BALLAST_BYTES}));
    SELECT (WITH RECURSIVE endless AS (SELECT 1 UNION ALL SELECT 1 FROM endless)
      SELECT count(*) FROM endless);
  END`);
  return {
    isReached: () => statSync(`${database.path}-wal`).size > BALLAST_BYTES / 4,
    remove: () => db.query('DROP TRIGGER stall'),
  };
}

async function hubOn(release: Release) {
  const hub = await startHub({ replicas: 0, env: release.record().settings });
  await release.restore(hub.database);
  return hub;
}

let fresh: { schema: string; migrations: string[] };
beforeAll(async () => {
  const database = await createDatabase();
  await open(database);
  fresh = { schema: await dumpSchema(database), migrations: await migrationsOf(database) };
  await database.remove();
});

async function expectUpgraded(database: TestDatabase) {
  expect(await dumpSchema(database)).toBe(fresh.schema);
  expect(await migrationsOf(database)).toEqual(fresh.migrations);
}

describe.each(RELEASES)('the upgrade of $name', (release) => {
  test('leaves no trace when it is killed, and the next start makes it', async ({ skip }) => {
    const hub = await hubOn(release);
    const { database } = hub;
    const [schema, migrations] = [await dumpSchema(database), await migrationsOf(database)];
    skip(migrations.length === fresh.migrations.length, 'No migration has followed this release.');
    const stall = await stallAfter(fresh.migrations.at(-1)!, database);

    const killed = hub.run(['serve']);
    await expect.poll(stall.isReached, { timeout: 45_000 }).toBe(true);
    await killed.stop('SIGKILL');
    await stall.remove();

    expect(killed.child.signalCode, killed.output).toBe('SIGKILL');
    expect(await dumpSchema(database)).toBe(schema);
    expect(await migrationsOf(database)).toEqual(migrations);
    await new Served(release, (await hub.serve()).url).expectWhole();
    await expectUpgraded(database);
  });

  test('is made once by replicas that start together', async () => {
    const hub = await hubOn(release);

    const replicas = await Promise.all([hub.serve(), hub.serve(), hub.serve()]);

    const [first, second, third] = replicas.map(({ url }) => new Served(release, url));
    await first.expectResponses();
    await second.expectRepeats();
    await third.expectReplays();
    await expectUpgraded(hub.database);
  });

  // Processes may start too far apart to meet at the lock. These cannot.
  test('ends with the schema of a new database when several connections race for it', async () => {
    const { database } = await hubOn(release);

    await Promise.all([open(database), open(database), open(database)]);

    await expectUpgraded(database);
  });
});
