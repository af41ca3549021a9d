import { setTimeout as sleep } from 'node:timers/promises';
import sql, { raw } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { Finding, Installation } from '../installation/installation.js';
import { type DatabaseObject, OwnNames } from '../installation/own-names.js';
import { examineGrants, examinePooler } from './checks.js';
import type { PostgresOptions } from './client.js';
import { postgresDefinitions } from './definitions.js';
import { PostgresEngine } from './engine.js';
import type { Elsewhere } from './locate.js';
import { LOCK_NOT_AVAILABLE, sqlState } from './outages.js';
import { postgresWatcher } from './plain-sql/watcher.js';

const REMOVAL_ATTEMPTS = 10;
const RETRY_MS = 400;
const STILL_DEPENDED_ON = '2BP01';

interface Entry extends DatabaseObject {
  reference: string;
  servesTriggers: boolean;
}

export class PostgresInstallation implements Installation {
  readonly definitions = postgresDefinitions;
  readonly watcher = postgresWatcher;
  readonly names: OwnNames;
  readonly place: string;
  readonly read: Installation['read'] = (work) => this.engine.read(work);

  private constructor(private readonly engine: PostgresEngine) {
    this.names = new OwnNames(engine.writing, postgresDefinitions);
    this.place = `the schema "${engine.target.schema}"`;
  }

  static async open(options: PostgresOptions, elsewhere: Elsewhere): Promise<PostgresInstallation> {
    return new PostgresInstallation(await PostgresEngine.open(options, elsewhere));
  }

  objects(): Promise<Entry[]> {
    return this.read((db) => this.entries(db));
  }

  /** Postgres itself protects views and foreign keys, but does not look into functions. */
  async dependents(): Promise<DatabaseObject[]> {
    const found = await this.read((db) =>
      db.query<DatabaseObject & { text: string }>(sql`
        SELECT 'function' AS type, proname AS name, prosrc AS text FROM pg_proc
        WHERE prosrc COLLATE "C" ILIKE '%rowcast%'
        UNION ALL
        SELECT 'trigger', tgname, relname::text FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid
        WHERE NOT tgisinternal AND relnamespace = quote_ident(current_schema())::regnamespace`),
    );
    return found.filter((it) => !this.names.has(it) && this.names.areUsedIn(it.text));
  }

  async examine(): Promise<Finding[]> {
    const { target, writing } = this.engine;
    const tables = (await this.objects()).filter(({ type }) => type === 'table');
    const names = tables.map(({ name }) => name);
    const others = target.otherHubs.map((schema): Finding => ({
      check: 'schema',
      level: 'warning',
      text: `The schema "${schema}" holds another hub, whose rows this one never sees.`,
      mend: 'If nobody serves it, run "rowcast uninstall" with that search path.',
    }));
    const grants = await this.read((db) => examineGrants(db, names));
    return [...grants, await examinePooler(writing), ...others];
  }

  async remove(): Promise<void> {
    for (let attempt = 0; attempt < REMOVAL_ATTEMPTS; attempt += 1) {
      if ((await this.engine.tryBegin()) && (await this.tryDropping())) return;
      await sleep(RETRY_MS);
    }
    throw new Error("An open transaction is using a watched table or one of Rowcast's. Try again.");
  }

  close(): Promise<void> {
    return this.engine.close();
  }

  private async entries(db: Connection): Promise<Entry[]> {
    const found = await db.query<Entry>(sql`
      WITH hub AS (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
      SELECT CASE relkind WHEN 'v' THEN 'view' ELSE 'table' END AS type, relname AS name,
        c.oid::regclass::text AS reference, false AS "servesTriggers"
      FROM pg_class c JOIN hub ON hub.oid = relnamespace WHERE relkind IN ('r', 'v')
      UNION ALL
      SELECT 'function', proname, p.oid::regprocedure::text, prorettype = 'trigger'::regtype
      FROM pg_proc p JOIN hub ON hub.oid = pronamespace
      UNION ALL
      SELECT 'trigger', tgname, '', false
      FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid JOIN hub ON hub.oid = pronamespace
      WHERE tgparentid = 0`);
    return found.filter((entry) => this.names.has(entry));
  }

  /** The application queues behind each lock that this waits for, so it soon gives up. */
  private async tryDropping(): Promise<boolean> {
    const tx = this.engine.writing;
    const entries = await this.entries(tx);
    const drop = async (kind: string, mode: string, servesTriggers = false): Promise<void> => {
      const chosen = entries.filter(
        (it) => it.type === kind && it.servesTriggers === servesTriggers,
      );
      const references = chosen.map(({ reference }) => reference).join(', ');
      if (references) await tx.query(raw(`DROP ${kind} ${references} ${mode}`));
    };
    try {
      await tx.query(sql`SET LOCAL lock_timeout = '100ms'`);
      // Only triggers can depend on these, and this way they go from tables that we do not own.
      await drop('function', 'CASCADE', true);
      for (const kind of ['view', 'table', 'function']) await drop(kind, 'RESTRICT');
      await this.engine.commit();
      return true;
    } catch (error) {
      await tx.query(sql`ROLLBACK`).catch(() => undefined);
      if (sqlState(error) === LOCK_NOT_AVAILABLE) return false;
      if (sqlState(error) !== STILL_DEPENDED_ON) throw error;
      const { detail = '' } = error as { detail?: string };
      throw new Error(`Nothing is removed: ${detail.replaceAll('\n', '; ')}. Drop yours first.`, {
        cause: error,
      });
    }
  }
}
