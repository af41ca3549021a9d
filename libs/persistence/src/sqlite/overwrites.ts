import { pathToFileURL } from 'node:url';
import sql from 'sql-template-tag';
import type { Connection } from '../connection.js';
import { isDamage, SqliteConnection, sqliteCode } from './connection.js';
import { disownsLog, stateOf } from './files.js';

/** Two numbers that only rise. Each lies in one page, so a half-done checkpoint does not blur it. */
interface Progress {
  schemaVersion: number;
  lastId: number;
}

async function progressOf(db: Connection): Promise<Progress> {
  const [header] = await db.query<{ schema_version: number }>(sql`PRAGMA schema_version`);
  const [feed] = await db
    .query<{ seq: number }>(sql`SELECT seq FROM sqlite_sequence WHERE name = 'rowcast_feed'`)
    .catch((error: unknown) => {
      // There is no such table before the first migration.
      if (sqliteCode(error) === 'SQLITE_ERROR') return [];
      throw error;
    });
  return { schemaVersion: header?.schema_version ?? 0, lastId: feed?.seq ?? 0 };
}

async function progressWithoutLog(path: string): Promise<Progress> {
  const db = await SqliteConnection.open(`${pathToFileURL(path).href}?immutable=1`, 'read');
  return progressOf(db).finally(() => db.close());
}

/**
 * Tells a file that was overwritten or cut in place from one that a checkpoint wrote to. A false
 * alarm would stop the hub, so it says yes only for what no checkpoint can do.
 */
export class Overwrites {
  private last: Progress | null = null;

  constructor(
    private readonly path: string,
    /** A connection that reads the file together with its log. */
    private readonly live: Connection,
  ) {}

  /** Asked at the start, and whenever the file has been written to. */
  async ofDatabase(hasShrunk: boolean): Promise<boolean> {
    try {
      const [last, file] = [this.last, await progressWithoutLog(this.path)];
      this.last = file;
      if (!last) return false;
      if (file.schemaVersion < last.schemaVersion) return true;
      const isReshaped = hasShrunk || file.schemaVersion > last.schemaVersion;
      if (isReshaped && (await disownsLog(this.path))) return true;
      const live = await progressOf(this.live);
      return (
        file.schemaVersion > live.schemaVersion ||
        (file.lastId < last.lastId && live.lastId >= last.lastId)
      );
    } catch (error) {
      // Without its log, a file is also unreadable in the middle of a checkpoint, which grows it.
      return sqliteCode(error) === 'SQLITE_NOTADB' || (hasShrunk && isDamage(error));
    }
  }

  /** Asked when the log has shrunk, which it rightly does when SQLite starts it over. */
  async ofLog(): Promise<boolean> {
    try {
      const before = await this.loggedBytes();
      const size = stateOf(`${this.path}-wal`)?.size ?? 0;
      return size < Math.min(before, await this.loggedBytes());
    } catch (error) {
      return sqliteCode(error) === 'SQLITE_IOERR';
    }
  }

  /** By the log's index, which is in shared memory. */
  private async loggedBytes(): Promise<number> {
    const [frames] = await this.live.query<{ log: number }>(sql`PRAGMA wal_checkpoint(NOOP)`);
    const [page] = await this.live.query<{ page_size: number }>(sql`PRAGMA page_size`);
    return (frames?.log ?? 0) * (page?.page_size ?? 0);
  }
}
