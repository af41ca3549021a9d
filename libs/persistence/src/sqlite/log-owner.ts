// SQLite plays whatever log it finds beside a file into it, even one that another file left there.
import { closeSync, ftruncateSync, readFileSync, writeSync } from 'node:fs';
import { disownsLog, hasContent, openSideFile, stateOf } from './files.js';

export const OWNER_SUFFIX = '-wal-owner';

/** With the time of its birth, because the number of a removed file is given out again. */
function identityOf(path: string): string {
  const state = stateOf(path);
  return `${state?.ino}@${state?.birthtimeNs}`;
}

function recordedPair(database: string): string[] {
  try {
    return readFileSync(database + OWNER_SUFFIX, 'utf8').split(' ');
  } catch {
    return [];
  }
}

/** Notes which file the present log belongs to. */
export function recordLogOwner(database: string): void {
  const pair = [identityOf(`${database}-wal`), identityOf(database)].join(' ');
  if (recordedPair(database).join(' ') === pair) return;
  const record = openSideFile(database + OWNER_SUFFIX, database);
  if (record === null) return;
  try {
    ftruncateSync(record);
    writeSync(record, pair);
  } catch {
    // A hub must start on a full disk too, to make room.
  } finally {
    closeSync(record);
  }
}

export async function requireOwnLog(database: string): Promise<void> {
  const log = `${database}-wal`;
  if (!hasContent(log)) return;
  const [recordedLog, owner = identityOf(database)] = recordedPair(database);
  const isOrphan = recordedLog === identityOf(log) && owner !== identityOf(database);
  if (!isOrphan && !(await disownsLog(database))) return;
  throw new Error(
    `${log} is the log of another file, which was removed or replaced. ` +
      `Put that file back, or stop every hub and move ${log} and ${database}-shm away.`,
  );
}
