import sql, { join, type Sql } from 'sql-template-tag';
import type { InboxItem, Page, Paging, Reader, Selection } from '#domain';
import type { Connection } from '../connection.js';
import type { SearchIndex } from '../engine.js';
import { addressedTo, unindexed, onReadableChannel, sentBy } from '../notifications/audience.js';
import { readListing } from '../notifications/listing.js';
import { itemOf, type ItemRow, stateColumns } from './items.js';
import { hasState, joinStates, type Watermarks, readWatermarks } from './watermarks.js';
import { belongsInInbox, branchesFor, NOT_SNOOZED, NOT_WITHDRAWN } from './views.js';

/** They do not overlap, so their counts add up. */
function audiencesOf(reader: Reader, { folder, directOnly }: Selection): Sql[] {
  if (folder === 'received') {
    return directOnly ? [addressedTo(reader)] : [onReadableChannel(reader), addressedTo(reader)];
  }
  return [directOnly ? sql`${sentBy(reader)} AND n.channel IS NULL` : sentBy(reader)];
}

/** Preferences and snoozes filter what a reader receives, never what it sent. */
function conditionOf(reader: Reader, { folder, state }: Selection, watermarks: Watermarks): Sql {
  const belongs =
    folder === 'sent' ? NOT_WITHDRAWN : sql`${belongsInInbox(reader)} AND ${NOT_SNOOZED}`;
  return sql`${belongs} AND ${hasState(state, watermarks)}`;
}

export async function readSelection(
  db: Connection,
  search: SearchIndex,
  reader: Reader,
  selection: Selection,
  paging: Paging,
  maxBytes: number,
): Promise<Page<InboxItem>> {
  const { state, source } = selection;
  const watermarks = await readWatermarks(db, reader);
  const where = conditionOf(reader, selection, watermarks);
  const { items, next } = await readListing<ItemRow>(db, search, {
    reader,
    filter: source === undefined ? {} : { source: [source] },
    paging,
    maxBytes,
    audiences: audiencesOf(reader, selection),
    branches: branchesFor(reader, state, watermarks).map((branch) => ({ ...branch, where })),
    joins: joinStates(reader),
    columns: stateColumns(watermarks),
  });
  return { items: items.map(itemOf), next };
}

export async function countSelection(
  db: Connection,
  reader: Reader,
  selection: Selection,
): Promise<number> {
  const { source } = selection;
  const where = conditionOf(reader, selection, await readWatermarks(db, reader));
  const counts = audiencesOf(reader, selection).map(
    (audience) => sql`(
      SELECT count(*) FROM rowcast_notifications n ${joinStates(reader)}
      WHERE n.org = ${reader.org} AND ${where}
        AND ${source === undefined ? audience : sql`n.source = ${source} AND ${unindexed(audience)}`})`,
  );
  const [row] = await db.query<{ total: number }>(sql`SELECT ${join(counts, ' + ')} AS total`);
  return row?.total ?? 0;
}
