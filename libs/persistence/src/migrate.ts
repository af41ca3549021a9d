import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import sql from 'sql-template-tag';
import { MigrationExecutor } from 'typeorm';
import type { Connection } from './connection.js';
import type { Definitions, Engine } from './engine.js';
import { ENTITIES } from './entities.js';
import { adoptWatches } from './plain-sql/watch-records.js';

/** What every data source shares. TypeORM's own tables carry the prefix too. */
export const SCHEMA_OPTIONS = {
  entities: ENTITIES,
  migrationsTableName: 'rowcast_migrations',
  metadataTableName: 'rowcast_typeorm_metadata',
};

const LOCK_TIMEOUT_MS = 60_000;

const digestOf = ({ text }: Definitions): string => createHash('sha256').update(text).digest('hex');

/** Throws if it was migrated by a later version. */
export async function isCurrent(db: Connection): Promise<boolean> {
  const { migrations } = db.manager.connection;
  const known = new Set(migrations.map((migration) => migration.constructor.name));
  const applied = await db
    .query<{ name: string }>(sql`SELECT name FROM rowcast_migrations`)
    .catch(() => []);
  const unknown = applied.find(({ name }) => !known.has(name));
  if (unknown) {
    throw new Error(
      `The database is newer than this program: it has the migration ${unknown.name}. Upgrade Rowcast.`,
    );
  }
  return applied.length === known.size;
}

export async function hasDefinitions(db: Connection, definitions: Definitions): Promise<boolean> {
  const found = await db.query(
    sql`SELECT 1 FROM rowcast_definitions WHERE digest = ${digestOf(definitions)}`,
  );
  return found.length > 0;
}

/** Runs the migrations that are due and renews the definitions, in the engine's open transaction. */
export async function upgrade({ writing: tx, definitions, watcher }: Engine): Promise<void> {
  const executor = new MigrationExecutor(tx.manager.connection, tx.manager.queryRunner);
  executor.transaction = 'none';
  // A migration that rebuilds a table drops its triggers, so any migration calls for an install.
  const migrated = await executor.executePendingMigrations();
  // A later version may have got the lock first.
  await isCurrent(tx);
  if (migrated.length === 0 && (await hasDefinitions(tx, definitions))) return;
  for (const watch of await adoptWatches(tx, watcher)) await watcher.reinstall(tx, watch);
  await definitions.install(tx);
  await tx.query(sql`DELETE FROM rowcast_definitions`);
  await tx.query(sql`INSERT INTO rowcast_definitions (digest) VALUES (${digestOf(definitions)})`);
}

/**
 * Upgrades in one transaction under the write lock, so that replicas may start together and one
 * may die halfway. A current database is only read, so a busy one does not delay the start.
 */
export async function migrate(engine: Engine): Promise<void> {
  const deadline = performance.now() + LOCK_TIMEOUT_MS;
  const isUpToDate = async (db: Connection): Promise<boolean> =>
    (await isCurrent(db)) && hasDefinitions(db, engine.definitions);
  while (!(await engine.read(isUpToDate))) {
    if (await (engine.tryBeginUpgrade?.() ?? engine.tryBegin())) {
      await upgrade(engine);
      await engine.commit();
    } else if (performance.now() < deadline) {
      await sleep(20);
    } else {
      throw new Error(
        'The database needs migrating, but another process holds its write lock, or has published in a transaction that is still open.',
      );
    }
  }
}
