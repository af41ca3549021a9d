import { setTimeout as sleep } from 'node:timers/promises';
import sql from 'sql-template-tag';
import { type DataSource, MigrationExecutor } from 'typeorm';
import type { Connection } from './connection.js';
import type { Engine } from './engine.js';
import { ENTITIES } from './entities.js';

/** What every data source shares. TypeORM's own tables carry the prefix too. */
export const SCHEMA_OPTIONS = {
  entities: ENTITIES,
  migrationsTableName: 'rowcast_migrations',
  metadataTableName: 'rowcast_typeorm_metadata',
};

const LOCK_TIMEOUT_MS = 60_000;

/** Throws if it was migrated by a later version. */
export async function isCurrent(db: Connection, source: DataSource): Promise<boolean> {
  const known = new Set(source.migrations.map((migration) => migration.constructor.name));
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

/** Runs those that are due, inside the caller's transaction. */
export async function runMigrations({ manager }: Connection): Promise<void> {
  const executor = new MigrationExecutor(manager.connection, manager.queryRunner);
  executor.transaction = 'none';
  await executor.executePendingMigrations();
}

/**
 * Migrates in one transaction under the write lock, so that replicas may start together and one
 * may die halfway. A current database is only read, so a busy one does not delay the start.
 */
export async function migrate(engine: Engine): Promise<void> {
  const deadline = performance.now() + LOCK_TIMEOUT_MS;
  while (!(await engine.read((db) => isCurrent(db, db.manager.connection)))) {
    if (await engine.tryBegin()) {
      await runMigrations(engine.writing);
      await engine.commit();
    } else if (performance.now() < deadline) {
      await sleep(20);
    } else {
      throw new Error('The database needs migrating, but another process holds its write lock.');
    }
  }
}
