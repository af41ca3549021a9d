import * as fs from 'node:fs';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import sql from 'sql-template-tag';
import {
  type Copy,
  copyFile,
  isOneFile,
  moveDurably,
  type Place,
  SIDE_FILES,
  withDraft,
} from './checked-copy.js';
import { isDamage, SqliteConnection, sqliteCode } from './connection.js';
import { copyAccess } from './files.js';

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
    ? copyFile(backup, path, place)
    : withDraft(path, async (received) => {
        await pipeline(backup, fs.createWriteStream(received));
        return copyFile(received, path, place, 'The input');
      }));
  return { ...restored, keptAs: existed ? keptAs : null };
}
