// Open files outlive their names, so a process that has lost the database can still read it.
import { existsSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sql from 'sql-template-tag';
import type { Connection } from '../connection.js';
import { CURSOR } from '../feed/rows.js';
import { saveCopy } from './backup.js';
import type { SqliteConnection } from './connection.js';
import { type FileState, isSameFile, stateOf } from './files.js';

const FOLD_PATIENCE_MS = 3000;

/** Takes a side file out of the way of whoever opens the database next, unless it is already theirs. */
export function setAside(database: string, suffix: string, ours: FileState | null): void {
  try {
    if (!isSameFile(ours, stateOf(database + suffix))) return;
    renameSync(database + suffix, `${database}.lost-${Date.now()}${suffix}`);
  } catch {
    // A sibling was quicker. If nobody can move it, the next start refuses it.
  }
}

/** Copies the log into the file that we have open, wherever that is now. False if it could not. */
export async function foldLog(writing: Connection): Promise<boolean> {
  const deadline = performance.now() + FOLD_PATIENCE_MS;
  do {
    const [result] = await writing
      .query<{ busy: number }>(sql`PRAGMA wal_checkpoint(FULL)`)
      .catch(() => []);
    if (result?.busy === 0) return true;
    await sleep(20);
  } while (performance.now() < deadline);
  return false;
}

/** Saves a backup, and gives its path. It is named by its last row, so siblings agree on one. */
export async function rescue(db: SqliteConnection, database: string): Promise<string> {
  const [last] = await db.query<{ cursor: string }>(
    sql`SELECT ${CURSOR} AS cursor FROM rowcast_feed ORDER BY id DESC LIMIT 1`,
  );
  // A folder that was moved is not made again, or it could not be moved back.
  let folder = dirname(database);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const copy = join(folder, `${basename(database)}.rescued-${last?.cursor ?? 0}`);
  if (!existsSync(copy)) await saveCopy(db, copy);
  return copy;
}
