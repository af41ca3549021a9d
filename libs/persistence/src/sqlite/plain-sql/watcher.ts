import { randomBytes } from 'node:crypto';
import sql, { raw } from 'sql-template-tag';
import { NOTIFY_PAYLOAD_BYTES } from '#domain';
import { identifier, literal } from '../../plain-sql/rules.js';
import type { InstalledWatch, TableWatcher, Watch } from '../../plain-sql/table-watcher.js';
import { bytes, isNotText, quoted } from './text.js';

const PREFIX = 'rowcast_watch_';
const ROW_OF = { insert: 'NEW', update: 'NEW', delete: 'OLD' };
const ROWID_NAMES = ['rowid', '_rowid_', 'oid'];

/**
 * `column2` as JSON, with bytes and infinities spelt as Postgres spells them. A value that cannot
 * fit is never encoded, which could fail: filler that does not fit either takes its place.
 */
const VALUE = String.raw`CASE
  WHEN column2 IS NULL THEN 'null'
  WHEN typeof(column2) = 'integer' THEN column2
  WHEN typeof(column2) = 'real' THEN
    CASE column2 WHEN 9e999 THEN '"Infinity"' WHEN -9e999 THEN '"-Infinity"' ELSE quote(column2) END
  WHEN ${bytes('column2')} >= ${NOTIFY_PAYLOAD_BYTES} THEN hex(zeroblob(${NOTIFY_PAYLOAD_BYTES / 2}))
  WHEN typeof(column2) = 'blob' OR ${isNotText('column2')} THEN '"\\x' || lower(hex(column2)) || '"'
  ELSE ${quoted('column2')} END`;

/** The columns are rows of a list, because a wide table would make one expression too deep. */
function membersOf(row: string, columns: string[]): string {
  if (columns.length === 0) return `''`;
  // The plus keeps one column's affinity from converting the values of the others.
  const pairs = columns.map(
    (name) => `(${literal(`${JSON.stringify(name)}:`)}, +${row}.${identifier(name)})`,
  );
  return `(SELECT group_concat(column1 || ${VALUE}, ',') FROM (VALUES ${pairs.join(', ')}))`;
}

/** All of a trigger but its name. `watchIn` reads this back, also as earlier versions wrote it. */
function triggerFor({ org, channel, table, columns }: Watch, op: string, row: string): string {
  const start = literal(`{"table":${JSON.stringify(table.name)},"op":"${op}","row":{`);
  const truncated = `'},"truncated":true}'`;
  return `AFTER ${op} ON ${table.reference} BEGIN
    INSERT INTO rowcast_row_changed (org, channel, whole, keyed, bare) VALUES (
      ${literal(org)}, ${literal(channel)},
      ${start} || ${membersOf(row, columns)} || '}}',
      ${start} || ${membersOf(row, table.key)} || ${truncated},
      ${start} || ${truncated});
  END`;
}

/** Stands for every watch in the digest of the definitions. */
export const WATCH_TEMPLATE = triggerFor(
  {
    org: '',
    channel: '',
    columns: ['c'],
    table: { name: 't', recordedAs: 't', reference: 't', columns: [], key: ['k'] },
  },
  'insert',
  'NEW',
);

/** Names are matched too, since a quote within one starts no string. */
const QUOTED = /"(?:[^"]|"")*"|'((?:[^']|'')*)'/g;

/** Its strings are the org, the channel, the payload's start, and among others each column's label. */
function watchIn(table: string, trigger: string): InstalledWatch {
  const [org = '', channel = '', start = '', ...rest] = [...trigger.matchAll(QUOTED)].flatMap(
    ([, text]) => text?.replaceAll("''", "'") ?? [],
  );
  const labels = rest.slice(0, rest.indexOf('}}')).filter((text) => text.endsWith('":'));
  const { table: sentAs } = JSON.parse(`${start}}}`) as { table: string };
  const columns = labels.map((label) => JSON.parse(label.slice(0, -1)) as string);
  return { org, channel, table, sentAs, columns };
}

export const sqliteWatcher: TableWatcher = {
  followsColumns: true,

  fingerprint: (db) => db.query(sql`SELECT * FROM pragma_schema_version`),

  async describe(db, given) {
    const [table] = await db.query<{ name: string }>(sql`
      SELECT name FROM pragma_table_list
      WHERE schema = 'main' AND type = 'table' AND name = ${given} COLLATE NOCASE
        AND name NOT GLOB 'sqlite_*'`);
    if (!table) return null;
    const found = await db.query<{ name: string; pk: number }>(
      sql`SELECT name, pk FROM pragma_table_xinfo(${table.name}) ORDER BY cid`,
    );
    const columns = found.map(({ name }) => name);
    const primary = found.filter(({ pk }) => pk > 0).map(({ name }) => name);
    const rowids = ROWID_NAMES.filter((id) => !columns.some((name) => name.toLowerCase() === id));
    const key = primary.length > 0 ? primary : rowids.slice(0, 1);
    const { name } = table;
    return { name, recordedAs: name, reference: identifier(name), columns, key };
  },

  async install(tx, watch) {
    for (const [op, row] of Object.entries(ROW_OF)) {
      // Triggers follow a renamed table, so one named after its table could be in a later one's way.
      const name = `${PREFIX}${op}_${randomBytes(6).toString('hex')}`;
      await tx.query(raw(`CREATE TRIGGER ${name} ${triggerFor(watch, op, row)}`));
    }
  },

  async installed(db) {
    const triggers = await db.query<{ name: string; text: string }>(sql`
      SELECT tbl_name AS name, sql AS text FROM sqlite_schema
      WHERE type = 'trigger' AND sqlite_schema.name GLOB ${`${PREFIX}insert_*`} AND tbl_name IN (
        SELECT tbl_name FROM sqlite_schema WHERE type = 'trigger' AND name GLOB ${`${PREFIX}*`}
        GROUP BY tbl_name HAVING count(*) >= ${Object.keys(ROW_OF).length})`);
    return triggers.map(({ name, text }) => watchIn(name, text));
  },

  async reinstall(tx, { sentAs, ...watch }) {
    const table = await this.describe(tx, watch.table);
    // After a rename only the old triggers know which name to send for what, so they stay.
    if (table?.name !== sentAs || watch.columns.some((it) => !table.columns.includes(it))) return;
    await this.restore(tx, { ...watch, table });
  },

  async restore(tx, watch) {
    await this.remove(tx, watch.table);
    await this.install(tx, watch);
  },

  async remove(tx, table) {
    const triggers = await tx.query<{ name: string }>(sql`
      SELECT name FROM sqlite_schema
      WHERE type = 'trigger' AND tbl_name = ${table.recordedAs} AND name GLOB ${`${PREFIX}*`}`);
    for (const { name } of triggers) await tx.query(raw(`DROP TRIGGER ${identifier(name)}`));
    return triggers.length > 0;
  },
};
