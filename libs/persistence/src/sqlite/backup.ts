import * as fs from 'node:fs';
import {
  type Copy,
  copyFile,
  copyOpen,
  isOneFile,
  moveDurably,
  SIDE_FILES,
} from './checked-copy.js';
import type { SqliteConnection } from './connection.js';
import { OWNER_SUFFIX } from './log-owner.js';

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
  return copyFile(database, file, (draft) => moveDurably(draft, file));
}
