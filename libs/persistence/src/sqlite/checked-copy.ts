// What backup and restore share: a copy is written beside its target, checked, and then moved there.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import sql from 'sql-template-tag';
import { isCurrent } from '../migrate.js';
import { isDamage, SqliteConnection, sqliteCode } from './connection.js';
import { createIfMissing, isSameFile, stateOf } from './files.js';
import { requireOwnLog } from './log-owner.js';

export const SIDE_FILES = ['-wal', '-shm', '-journal'];

export interface Copy {
  bytes: number;
  notifications: number;
}

export const isOneFile = (one: string, other: string): boolean =>
  isSameFile(stateOf(one), stateOf(other));

/** An application's table may need a collation, function or module that only its own SQLite has. */
export const needsExtension = (error: unknown): boolean => sqliteCode(error) === 'SQLITE_ERROR';

function flush(path: string): void {
  const descriptor = fs.openSync(path, fs.statSync(path).isDirectory() ? 'r' : 'r+');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function moveDurably(from: string, to: string): void {
  fs.renameSync(from, to);
  if (process.platform !== 'win32') flush(dirname(to));
}

async function using<T>(
  path: string,
  mode: 'write' | 'read',
  work: (db: SqliteConnection) => Promise<T>,
): Promise<T> {
  const db = await SqliteConnection.open(path, mode);
  try {
    return await work(db);
  } finally {
    await db.close();
  }
}

/** The first fault of the whole file, or of one table with its indexes. */
async function faultOf(db: SqliteConnection, table: string | null = null): Promise<string | null> {
  const [row] = await db.query<{ fault: string }>(
    sql`SELECT integrity_check AS fault FROM pragma_integrity_check(${table}) LIMIT 1`,
  );
  return row?.fault === 'ok' ? null : String(row?.fault);
}

/** Passes over the tables of an application that cannot be checked here. */
async function faultOfAnyTable(db: SqliteConnection): Promise<string | null> {
  const tables = await db.query<{ name: string }>(
    sql`SELECT name FROM sqlite_master WHERE type = 'table'`,
  );
  for (const { name } of tables) {
    const fault = await faultOf(db, name).catch((error: unknown) => {
      if (needsExtension(error) && !name.startsWith('rowcast_')) return null;
      throw error;
    });
    if (fault) return fault;
  }
  return null;
}

/** Throws unless it is a sound hub that this program can serve. Gives its number of notifications. */
async function check(db: SqliteConnection, name: string): Promise<number> {
  const fault = await faultOf(db).catch((error: unknown) => {
    if (needsExtension(error)) return faultOfAnyTable(db);
    throw error;
  });
  if (fault) throw new Error(`${name} is damaged: ${fault}`);
  const feed = await db.query(sql`SELECT 1 FROM sqlite_master WHERE name = 'rowcast_feed'`);
  if (feed.length === 0) throw new Error(`${name} is not a Rowcast database.`);
  await isCurrent(db);
  const [row] = await db.query<{ n: number }>(sql`SELECT count(*) AS n FROM rowcast_notifications`);
  return row?.n ?? 0;
}

async function fill(draft: string, source: SqliteConnection): Promise<void> {
  try {
    await source.query(sql`VACUUM INTO ${draft}`);
  } catch (error) {
    if (!needsExtension(error)) throw error;
    fs.truncateSync(draft);
    await source.copyPagesTo(draft);
    await using(draft, 'write', (db) => db.query(sql`PRAGMA journal_mode = DELETE`));
  }
}

/** Lends an empty private file beside `target`, and removes it unless `work` has moved it. */
export async function withDraft<T>(
  target: string,
  work: (draft: string) => Promise<T>,
): Promise<T> {
  const draft = `${target}.partial-${randomBytes(4).toString('hex')}`;
  createIfMissing(draft);
  try {
    return await work(fs.realpathSync(draft));
  } finally {
    for (const suffix of ['', ...SIDE_FILES]) fs.rmSync(draft + suffix, { force: true });
  }
}

export type Place = (draft: string) => void | Promise<void>;

/** Makes a checked copy of one moment of `source` beside `target`, and has `place` move it there. */
export function copyOpen(
  source: SqliteConnection,
  name: string,
  target: string,
  place: Place,
): Promise<Copy> {
  return withDraft(target, async (draft) => {
    await fill(draft, source);
    const notifications = await using(draft, 'read', (db) => check(db, name));
    flush(draft);
    const bytes = fs.statSync(draft).size;
    await place(draft);
    return { bytes, notifications };
  });
}

/** The same for a file that is not open. */
export async function copyFile(
  source: string,
  target: string,
  place: Place,
  name = source,
): Promise<Copy> {
  if (!stateOf(source)?.isFile()) throw new Error(`There is no file ${source}.`);
  await requireOwnLog(fs.realpathSync(source));
  try {
    return await using(source, 'read', (db) => copyOpen(db, name, target, place));
  } catch (error) {
    if (sqliteCode(error) === 'SQLITE_CANTOPEN') {
      throw new Error(`${name} cannot be opened. Check that this user may read it.`, {
        cause: error,
      });
    }
    if (!isDamage(error)) throw error;
    throw new Error(`${name} is damaged, or is not a SQLite database.`, { cause: error });
  }
}
