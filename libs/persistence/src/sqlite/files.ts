import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';

/** The database and its copies hold password hashes and the signing secret. */
const OWNER_ONLY = 0o600;
const OWNER_ONLY_FOLDER = 0o700;

export type FileState = fs.BigIntStats;

/** Null if the path leads to nothing that this process can reach. */
export function stateOf(path: string): FileState | null {
  try {
    return fs.statSync(path, { bigint: true });
  } catch {
    return null;
  }
}

export const isSameFile = (a: FileState | null, b: FileState | null): boolean =>
  a !== null && a.ino === b?.ino && a.dev === b.dev;

export const hasContent = (path: string): boolean => (stateOf(path)?.size ?? 0) > 0;

/** SQLite would let everyone read a new file. It gives its side files the mode of the database. */
export function createIfMissing(path: string): void {
  if (fs.existsSync(path)) return;
  fs.mkdirSync(dirname(path), { recursive: true, mode: OWNER_ONLY_FOLDER });
  fs.appendFileSync(path, '', { mode: OWNER_ONLY });
}

/** Gives `path` the mode of `model`, and its owner too if we are root. */
export function copyAccess(model: string, path: string): void {
  const { mode, uid, gid } = fs.statSync(model);
  if (process.getuid?.() === 0) fs.chownSync(path, uid, gid);
  fs.chmodSync(path, mode);
}

/** A side file of our own, open to whom the database is. Null if it cannot be written. */
export function openSideFile(path: string, database: string): number | null {
  try {
    if (!fs.existsSync(path)) {
      fs.appendFileSync(path, '', { mode: OWNER_ONLY });
      copyAccess(database, path);
    }
    return fs.openSync(path, 'r+');
  } catch {
    return null;
  }
}

/** SQLite opens a file that it cannot write for reading instead, and says nothing. */
export function requireWritable(database: string): void {
  if (fs.statSync(database).isDirectory()) throw new Error('It is a folder. Name a file in it.');
  const files = ['', '-wal', '-shm'].map((suffix) => database + suffix);
  for (const path of files.map((file) => (fs.existsSync(file) ? file : dirname(file)))) {
    try {
      fs.accessSync(path, fs.constants.W_OK);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      // The last program to close the database has just removed its side files.
      if (code === 'ENOENT') continue;
      throw new Error(`${path} cannot be written (${message.split(',')[0]}).`, { cause: error });
    }
  }
}

/** The byte of the header that is 2 in a file that uses a write-ahead log. */
const WRITE_VERSION_AT = 18;

/**
 * Whether the file says that it has no log, as a backup does. SQLite does not tell while a log lies
 * beside it, and closing the file here would drop our locks, so another process reads it.
 */
export async function disownsLog(database: string): Promise<boolean> {
  const args = ['-c', String(WRITE_VERSION_AT + 1), database];
  return promisify(execFile)('head', args, { encoding: 'buffer' }).then(
    ({ stdout }) => stdout[WRITE_VERSION_AT] !== 2,
    () => false,
  );
}
