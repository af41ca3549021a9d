import sql from 'sql-template-tag';
import type {
  InboxSnapshot,
  InboxSnapshots,
  Paging,
  Preference,
  Reader,
  SnapshotView,
} from '#domain';
import type { Connection } from '../connection.js';
import type { Database } from '../database.js';
import { CURSOR } from '../feed/rows.js';
import { inTransaction } from '../interruptible.js';
import { addressedTo, onReadableChannel, unindexed } from '../notifications/audience.js';
import { readListing } from '../notifications/listing.js';
import { itemOf, type ItemRow, stateColumns } from './items.js';
import { countUnread } from './unread-count.js';
import { branchesOfView } from './views.js';
import { joinStates, ownedBy, readWatermarks } from './watermarks.js';

async function readPreferences(db: Connection, reader: Reader): Promise<Preference[]> {
  const rows = await db.query<Omit<Preference, 'muted'> & { muted: number }>(sql`
    SELECT channel, muted, min_priority AS "minPriority" FROM rowcast_preferences
    WHERE ${ownedBy(reader)} ORDER BY channel`);
  return rows.map((row) => ({ ...row, muted: row.muted === 1 }));
}

async function readItems(
  db: Connection,
  { engine, maxPageBytes }: Database,
  reader: Reader,
  view: SnapshotView,
  paging: Paging,
): Promise<Pick<InboxSnapshot, 'items' | 'next'>> {
  const watermarks = await readWatermarks(db, reader);
  // The search of the text spares most notifications a reading of their JSON.
  const isUnanswered = unindexed(sql`CASE WHEN n.status = 'open' AND n.document LIKE '%"form":{%'
    THEN ${engine.hasForm} END`);
  const branches =
    view === 'unanswered'
      ? branchesOfView(reader, 'active', watermarks).map((branch) => ({
          ...branch,
          where: sql`${isUnanswered} AND ${branch.where}`,
        }))
      : branchesOfView(reader, view, watermarks);
  const { items, next } = await readListing<ItemRow>(db, engine.search, {
    reader,
    filter: {},
    paging,
    maxBytes: maxPageBytes,
    audiences: [onReadableChannel(reader), addressedTo(reader)],
    branches,
    joins: joinStates(reader),
    columns: stateColumns(watermarks),
  });
  return { items: items.map((row) => ({ ...itemOf(row), seq: row.seq })), next };
}

/** Every change to an inbox commits with its feed row, so what one moment shows is exact at its head. */
export class SqlInboxSnapshots implements InboxSnapshots {
  constructor(private readonly database: Database) {}

  read(reader: Reader, view: SnapshotView, paging: Paging): Promise<InboxSnapshot> {
    const { database } = this;
    const work = async (db: Connection): Promise<InboxSnapshot> => {
      const [head] = await db.query<{ cursor: string }>(sql`
        SELECT ${CURSOR} AS cursor FROM rowcast_feed WHERE transient = 0 ORDER BY id DESC LIMIT 1`);
      return {
        cursor: head?.cursor ?? '0-0',
        unread: await countUnread(db, reader),
        preferences: await readPreferences(db, reader),
        ...(paging.limit > 0
          ? await readItems(db, database, reader, view, paging)
          : { items: [], next: null }),
      };
    };
    return database.readFor(reader, inTransaction(database.engine.beginSnapshot, work));
  }
}
