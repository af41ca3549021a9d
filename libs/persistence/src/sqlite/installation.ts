import { existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import sql, { raw } from 'sql-template-tag';
import type { Work } from '../connection.js';
import type { Finding, Installation } from '../installation/installation.js';
import { type DatabaseObject, OwnNames } from '../installation/own-names.js';
import { identifier } from '../plain-sql/rules.js';
import { needsExtension } from './checked-copy.js';
import { isDamage, SqliteConnection } from './connection.js';
import { sqliteDefinitions } from './definitions.js';
import { requireWritable } from './files.js';
import { storageRisk } from './filesystem.js';
import { OWNER_SUFFIX, requireOwnLog } from './log-owner.js';
import { sqliteWatcher } from './plain-sql/watcher.js';

const OPEN_TO_OTHERS = 0o006;

interface Entry extends DatabaseObject {
  text: string;
}

export class SqliteInstallation implements Installation {
  readonly definitions = sqliteDefinitions;
  readonly watcher = sqliteWatcher;
  readonly names: OwnNames;

  private constructor(
    readonly place: string,
    private readonly db: SqliteConnection,
  ) {
    this.names = new OwnNames(db, sqliteDefinitions);
  }

  static async open(given: string, mayWrite: boolean): Promise<SqliteInstallation> {
    if (!statSync(given, { throwIfNoEntry: false })?.isFile()) {
      throw new Error(`There is no database at ${given}.`);
    }
    const path = realpathSync(given);
    await requireOwnLog(path);
    if (mayWrite) requireWritable(path);
    // As it closes, a writer would fold a log into the file, and a reader leave a new log behind.
    const mode = !mayWrite && existsSync(`${path}-wal`) ? 'read' : 'write';
    const db = await SqliteConnection.open(path, mode);
    await db.query(sql`PRAGMA busy_timeout = 10000`);
    if (!mayWrite) await db.query(sql`PRAGMA query_only = ON`);
    return new SqliteInstallation(path, db);
  }

  read<T>(work: Work<T>): Promise<T> {
    return work(this.db);
  }

  async objects(): Promise<Entry[]> {
    return (await this.entries()).filter((entry) => this.names.has(entry));
  }

  async dependents(): Promise<Entry[]> {
    const entries = await this.entries();
    return entries.filter((entry) => !this.names.has(entry) && this.names.areUsedIn(entry.text));
  }

  async examine(): Promise<Finding[]> {
    const path = this.place;
    const findings: Finding[] = [];
    const note = (level: Finding['level'], text: string, mend?: string): void =>
      void findings.push({ check: 'files', level, text, mend });
    try {
      requireWritable(path);
    } catch (error) {
      const mend = "Give the hub's user the file, its folder and the files beside it.";
      note('problem', (error as Error).message, mend);
    }
    const damage = await this.findDamage();
    if (damage) note('problem', `${path} is damaged: ${damage}`, 'Run: rowcast restore BACKUP');
    const risk = storageRisk(path);
    if (risk) note('warning', risk);
    if (statSync(path).mode & OPEN_TO_OTHERS) {
      const text = `Every user of this host can open ${path}, which holds the signing secret.`;
      note('warning', text, `Run: chmod o= ${path}*`);
    }
    if (findings.length === 0) note('ok', `${path} is sound, writable and private.`);
    return findings;
  }

  async remove(): Promise<void> {
    await this.db.query(sql`PRAGMA foreign_keys = OFF`);
    await this.db.query(sql`BEGIN IMMEDIATE`);
    for (const entry of await this.objects()) await this.drop(entry);
    await this.db.query(sql`COMMIT`);
    for (const suffix of ['-hint', OWNER_SUFFIX]) rmSync(this.place + suffix, { force: true });
  }

  close(): Promise<void> {
    return this.db.close();
  }

  /** In an order in which they can be dropped: a virtual table goes before the tables behind it. */
  private entries(): Promise<Entry[]> {
    return this.db.query<Entry>(sql`
      SELECT type, name, sql AS text FROM sqlite_schema WHERE type <> 'index'
      ORDER BY type = 'table', rootpage > 0, type, name`);
  }

  private async drop({ type, name, text }: Entry): Promise<void> {
    try {
      await this.db.query(raw(`DROP ${type} IF EXISTS ${identifier(name)}`));
    } catch (error) {
      if (!/^CREATE VIRTUAL/i.test(text)) throw error;
      // SQLite cannot drop a full-text index that has lost its tables. Only this row is left of it.
      const [row] = await this.db.query<{ schema_version: number }>(sql`PRAGMA schema_version`);
      await this.db.query(sql`PRAGMA writable_schema = ON`);
      await this.db.query(sql`DELETE FROM sqlite_schema WHERE type = 'table' AND name = ${name}`);
      await this.db.query(raw(`PRAGMA schema_version = ${(row?.schema_version ?? 0) + 1}`));
      await this.db.query(sql`PRAGMA writable_schema = RESET`);
    }
  }

  private async findDamage(): Promise<string | null> {
    try {
      const [row] = await this.db.query<{ quick_check: string }>(sql`PRAGMA quick_check(1)`);
      return row?.quick_check === 'ok' ? null : (row?.quick_check ?? null);
    } catch (error) {
      if (isDamage(error)) return (error as Error).message;
      if (needsExtension(error)) return null;
      throw error;
    }
  }
}
