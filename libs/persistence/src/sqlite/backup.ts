import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import sql from 'sql-template-tag';
import { isCurrent } from '../migrate.js';
import { isDamage, SqliteConnection, sqliteCode } from './connection.js';
import { copyAccess, createIfMissing, isSameFile, stateOf } from './files.js';
import { OWNER_SUFFIX, requireOwnLog } from './log-owner.js';

const SIDE_FILES = ['-wal', '-shm', '-journal'];

export interface Copy {
  bytes: number;
  notifications: number;
}

const isOneFile = (one: string, other: string): boolean => isSameFile(stateOf(one), stateOf(other));

/** An application's table may need a collation, function or module that only its own SQLite has. */
const needsExtension = (error: unknown): boolean => sqliteCode(error) === 'SQLITE_ERROR';

function flush(path: string): void {
  const descriptor = fs.openSync(path, fs.statSync(path).isDirectory() ? 'r' : 'r+');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function moveDurably(from: string, to: string): void {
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
  await isCurrent(db, db.manager.connection);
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
async function withDraft<T>(target: string, work: (draft: string) => Promise<T>): Promise<T> {
  const draft = `${target}.partial-${randomBytes(4).toString('hex')}`;
  createIfMissing(draft);
  try {
    return await work(fs.realpathSync(draft));
  } finally {
    for (const suffix of ['', ...SIDE_FILES]) fs.rmSync(draft + suffix, { force: true });
  }
}

type Place = (draft: string) => void | Promise<void>;

/** Makes a checked copy of one moment of `source` beside `target`, and has `place` move it there. */
function copyOpen(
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

async function copy(source: string, target: string, place: Place, name = source): Promise<Copy> {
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

/** A backup through a connection that is already open, whose file may have no name any more. */
export function saveCopy(source: SqliteConnection, file: string): Promise<Copy> {
  return copyOpen(source, 'The database', file, (draft) => moveDurably(draft, file));
}

/** Only reads the database, so hubs may go on serving it. */
export async function backUp(database: string, file: string, overwrite: boolean): Promise<Copy> {
  const real = fs.existsSync(database) ? fs.realpathSync(database) : database;
  if (['', '-hint', OWNER_SUFFIX, ...SIDE_FILES].some((suffix) => isOneFile(real + suffix, file))) {
    throw new Error(`${file} is part of the database itself.`);
  }
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (existing?.isFile() === false) throw new Error(`${file} is not a file. Name one to write.`);
  if (existing && !overwrite) throw new Error(`${file} exists. Pass --force to replace it.`);
  if (SIDE_FILES.some((suffix) => fs.existsSync(file + suffix))) {
    throw new Error(`${file} has a database's side files, which would spoil the backup.`);
  }
  return copy(database, file, (draft) => moveDurably(draft, file));
}

/**
 * Takes the lock that no other open connection allows, and folds the log into the file.
 * Null if the file is too damaged for that.
 */
async function seize(path: string): Promise<SqliteConnection | null> {
  const db = await SqliteConnection.open(path, 'write');
  try {
    await db.query(sql`PRAGMA locking_mode = EXCLUSIVE`);
    await db.query(sql`PRAGMA journal_mode = DELETE`);
    await db.query(sql`BEGIN EXCLUSIVE`);
    await db.query(sql`COMMIT`);
    return db;
  } catch (error) {
    await db.close();
    if (isDamage(error)) return null;
    if (sqliteCode(error) !== 'SQLITE_BUSY') throw error;
    throw new Error(`${path} is in use. Stop every hub and program that has it open.`, {
      cause: error,
    });
  }
}

/** Puts the draft in the database's place, and keeps what was there as `keptAs`. */
async function replace(path: string, draft: string, keptAs: string): Promise<void> {
  // A hub that runs as another user must be able to write what root has restored.
  copyAccess(path, draft);
  const lock = await seize(path);
  try {
    // Windows moves no open file, which also protects it there.
    if (process.platform === 'win32') await lock?.close();
    // A link, so that there is no moment at which a starting hub would find no database.
    fs.linkSync(path, keptAs);
    moveSideFiles(path, keptAs);
    moveDurably(draft, path);
  } finally {
    if (process.platform !== 'win32') await lock?.close();
  }
}

/** A log that is left over would be played into the restored file. */
function moveSideFiles(from: string, to: string): void {
  for (const suffix of SIDE_FILES) {
    if (fs.existsSync(from + suffix)) fs.renameSync(from + suffix, to + suffix);
  }
}

/** `keptAs` is where the former database is now, if there was one. */
export async function restore(
  backup: string | Readable,
  database: string,
): Promise<Copy & { keptAs: string | null }> {
  const existed = fs.existsSync(database);
  const path = existed ? fs.realpathSync(database) : database;
  const keptAs = `${path}.before-restore-${new Date().toISOString().replace(/[-:.]/g, '')}`;
  const place: Place = async (draft) => {
    if (existed) return replace(path, draft, keptAs);
    // What root restores onto a new host is for the user whom the folder was made for.
    const { uid, gid } = fs.statSync(dirname(path));
    if (process.getuid?.() === 0) fs.chownSync(draft, uid, gid);
    moveSideFiles(path, keptAs);
    moveDurably(draft, path);
  };
  if (typeof backup === 'string' && isOneFile(backup, database)) {
    throw new Error(`${backup} is the database itself.`);
  }
  const restored = await (typeof backup === 'string'
    ? copy(backup, path, place)
    : withDraft(path, async (received) => {
        await pipeline(backup, fs.createWriteStream(received));
        return copy(received, path, place, 'The input');
      }));
  return { ...restored, keptAs: existed ? keptAs : null };
}
