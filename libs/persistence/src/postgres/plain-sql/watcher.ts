import { createHash } from 'node:crypto';
import sql, { raw } from 'sql-template-tag';
import { unavailable } from '#domain';
import type { Connection } from '../../connection.js';
import { identifier, literals } from '../../plain-sql/rules.js';
import type { Table, TableWatcher } from '../../plain-sql/table-watcher.js';
import { LOCK_NOT_AVAILABLE, sqlState } from '../outages.js';
import { SEARCH_PATH } from './routine.js';
import { watchRoutine } from './row-changed.js';

/** Publishers wait behind our write lock, and the table's users behind this, so we soon give up. */
async function lock(tx: Connection, table: Table, mode: string, waitMs: number): Promise<void> {
  const statements = `SET LOCAL lock_timeout = ${waitMs};
    LOCK TABLE ${table.reference} IN ${mode} MODE; SET LOCAL lock_timeout = 0`;
  await tx.query(raw(statements)).catch((error: unknown) => {
    const isBusy = sqlState(error) === LOCK_NOT_AVAILABLE;
    throw isBusy ? unavailable(`An open transaction is using "${table.name}". Try again.`) : error;
  });
}

const selectList = (columns: string[]): string =>
  columns.map((name) => `($1).${identifier(name)}`).join(', ');

const columnsIn = (list: string): string[] =>
  [...list.matchAll(/"((?:[^"]|"")*)"/g)].map(([, name = '']) => name.replaceAll('""', '"'));

const HUB_SCHEMA = sql`(SELECT relnamespace FROM pg_class WHERE oid = 'rowcast_feed'::regclass)`;

const RECORDED_AS = sql`CASE relnamespace WHEN ${HUB_SCHEMA} THEN relname::text
  ELSE concat(nspname, '.', relname) END`;

/** Watches of the same columns share a function. */
const routineName = (columns: string[]): string =>
  `rowcast_watch_${createHash('sha256').update(JSON.stringify(columns)).digest('hex').slice(0, 16)}`;

/** It runs with its owner's rights, which must be the hub's whoever runs the command. */
async function defineRoutine(tx: Connection, columns: string[]): Promise<void> {
  const name = routineName(columns);
  const [{ path, owner }] = (await tx.query(sql`
    SELECT current_setting('search_path') AS path, relowner::regrole::text AS owner
    FROM pg_class WHERE oid = 'rowcast_feed'::regclass`)) as [{ path: string; owner: string }];
  const own = `ALTER FUNCTION ${name}() OWNER TO ${owner}`;
  for (const text of [SEARCH_PATH, ...watchRoutine(name, columns), own]) await tx.query(raw(text));
  await tx.query(sql`SELECT set_config('search_path', ${path}, true)`);
}

/** Also those that dropped tables have left behind. */
async function dropUnusedRoutines(tx: Connection): Promise<void> {
  const unused = await tx.query<{ name: string }>(sql`
    SELECT oid::regprocedure::text AS name FROM pg_proc p
    WHERE starts_with(proname, 'rowcast_watch_') AND pronamespace = ${HUB_SCHEMA}
      AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgfoid = p.oid)`);
  for (const { name } of unused) await tx.query(raw(`DROP FUNCTION ${name}`));
}

export const postgresWatcher: TableWatcher = {
  followsColumns: false,

  /** It also covers tables of the same name in other schemas, which does no harm. */
  fingerprint: (db) =>
    db.query(sql`
      SELECT c.oid, relnamespace, relname,
        (SELECT tgfoid || tgenabled::text FROM pg_trigger
          WHERE tgrelid = c.oid AND tgname = 'rowcast_watch') AS trigger,
        (SELECT md5(array_agg(attname ORDER BY attnum)::text) FROM pg_attribute
          WHERE attrelid = c.oid AND attnum > 0) AS columns
      FROM pg_class c WHERE relname = ANY (ARRAY(
        SELECT unnest(ARRAY[table_name, split_part(table_name, '.', -1),
          substr(table_name, strpos(table_name, '.') + 1)])::name FROM rowcast_watches))
      ORDER BY c.oid`),

  async describe(db, given) {
    const [table] = await db.query<Table>(sql`
      SELECT CASE WHEN pg_table_is_visible(c.oid) THEN relname::text ELSE qualified END AS name,
        ${RECORDED_AS} AS "recordedAs", format('%I.%I', nspname, relname) AS reference,
        ARRAY(SELECT attname::text FROM pg_attribute
          WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns,
        ARRAY(SELECT attname::text FROM pg_attribute JOIN pg_constraint ON conrelid = attrelid
          WHERE attrelid = c.oid AND contype = 'p' AND attnum = ANY (conkey) ORDER BY attnum) AS key
      FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace,
        concat(nspname, '.', relname) qualified,
        unnest(ARRAY[qualified, CASE WHEN pg_table_is_visible(c.oid) THEN relname::text END]) spelling
      WHERE relkind IN ('r', 'p') AND nspname NOT IN ('pg_catalog', 'information_schema')
        AND lower(spelling COLLATE "C") = lower(${given}::text COLLATE "C")
      ORDER BY spelling = ${given} DESC LIMIT 1`);
    return table ?? null;
  },

  async install(tx, { org, channel, table, columns }) {
    await defineRoutine(tx, columns);
    const given = [org, channel, table.name, selectList(columns), selectList(table.key)];
    await tx.query(
      raw(`CREATE OR REPLACE TRIGGER rowcast_watch
        AFTER INSERT OR UPDATE OR DELETE ON ${table.reference}
        FOR EACH ROW EXECUTE FUNCTION ${routineName(columns)}(${literals(given)})`),
    );
  },

  async installed(db) {
    // A partition has a copy of its parent's trigger, and another schema may hold another hub.
    const triggers = await db.query<{ name: string; given: Buffer; isDisabled: boolean }>(sql`
      SELECT ${RECORDED_AS} AS name, tgargs AS given, tgenabled = 'D' AS "isDisabled"
      FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid JOIN pg_namespace n ON n.oid = relnamespace
      WHERE tgname = 'rowcast_watch' AND tgparentid = 0
        AND (SELECT pronamespace FROM pg_proc WHERE oid = tgfoid) = ${HUB_SCHEMA}`);
    return triggers.map(({ name, given, isDisabled }) => {
      const [org = '', channel = '', sentAs = '', list = ''] = given.toString().split('\0');
      return { org, channel, table: name, sentAs, columns: columnsIn(list), isDisabled };
    });
  },

  /** Only the function is replaced, which locks no table. */
  async reinstall(tx, { columns }) {
    const found = await tx.query(sql`SELECT WHERE to_regproc(${routineName(columns)}) IS NOT NULL`);
    if (found.length > 0) await defineRoutine(tx, columns);
  },

  async restore(tx, watch) {
    await lock(tx, watch.table, 'SHARE ROW EXCLUSIVE', 50);
    await this.install(tx, watch);
    await dropUnusedRoutines(tx);
  },

  async remove(tx, table) {
    await lock(tx, table, 'ACCESS EXCLUSIVE', 400);
    const found = await tx.query(sql`
      SELECT 1 FROM pg_trigger
      WHERE tgrelid = ${table.reference}::regclass AND tgname = 'rowcast_watch'`);
    if (found.length > 0) await tx.query(raw(`DROP TRIGGER rowcast_watch ON ${table.reference}`));
    await dropUnusedRoutines(tx);
    return found.length > 0;
  },
};
