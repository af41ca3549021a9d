import sql, { bulk, join, raw, type Sql } from 'sql-template-tag';
import { type ContentLimits, DEFAULT_LIMITS, invalidField } from '#domain';
import type { Connection } from '../connection.js';
import { type Database, UPKEEP } from '../database.js';
import { identifier, NOTIFY_COLUMNS, PUBLISH_COLUMNS } from './rules.js';

const COLUMNS = { rowcast_notify: NOTIFY_COLUMNS, rowcast_publish: PUBLISH_COLUMNS };

export type ViewRow = { org: string } & Record<string, string | null>;

/** An application's own connection, such as a TypeORM `EntityManager`. */
interface Manager {
  query(text: string, values: unknown[]): Promise<unknown>;
}

/** Where the views are, quoted, since an application's search path may not lead there. Null on SQLite. */
async function postgresSchema(db: Connection): Promise<string | null> {
  if (db.manager.connection.options.type !== 'postgres') return null;
  const [found] = await db.query<{ name: string }>(sql`
    SELECT relnamespace::regnamespace::text AS name FROM pg_class
    WHERE oid = 'rowcast_notify'::regclass`);
  return found?.name ?? null;
}

/** `rowcast_notify` and `rowcast_publish`, the way in for any program that has the database open. */
export class PlainSqlViews {
  private schema?: string | null;

  constructor(private readonly database: Database) {}

  /** Through an application's manager, it is part of that manager's transaction. */
  async insert(view: keyof typeof COLUMNS, row: ViewRow, manager?: Manager): Promise<void> {
    // The names become SQL, and may have come from a request to the application.
    const unknown = Object.keys(row).find((name) => !COLUMNS[view].includes(name));
    if (unknown !== undefined) throw invalidField(unknown, `is not a column of ${view}`);
    const into = (target: string): Sql => sql`
      INSERT INTO ${raw(target)} (${raw(Object.keys(row).map(identifier).join(', '))})
      VALUES (${join(Object.values(row))})`;
    if (!manager) {
      await this.database.write(row.org, (tx) => tx.query(into(view)));
      return;
    }
    if (this.schema === undefined) this.schema = await this.database.read(postgresSchema);
    const text = this.schema === null ? into(view).sql : into(`${this.schema}.${view}`).text;
    await manager.query(text, Object.values(row));
  }

  /** Makes the views obey a hub's limits. It writes only if they differ, so a start need not wait. */
  async adopt(limits: ContentLimits): Promise<void> {
    const stored = await this.database.query<{ name: string; value: string }>(
      sql`SELECT name, value FROM rowcast_settings`,
    );
    const names = Object.keys(DEFAULT_LIMITS) as (keyof ContentLimits)[];
    const changed = names.filter((name) => {
      const current = stored.find((row) => row.name === name)?.value ?? DEFAULT_LIMITS[name];
      return Number(current) !== limits[name];
    });
    if (changed.length === 0) return;
    await this.database.write(UPKEEP, (tx) =>
      tx.query(sql`
        INSERT INTO rowcast_settings (name, value)
        VALUES ${bulk(changed.map((name) => [name, String(limits[name])]))}
        ON CONFLICT (name) DO UPDATE SET value = excluded.value`),
    );
  }
}
