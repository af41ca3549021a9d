import sql, { type Sql } from 'sql-template-tag';
import { type Reader, VIEW_STATES } from '#domain';
import type { Connection } from '../connection.js';
import { closedTo, inAudience, isNoGuest, mayRead, unindexed } from '../notifications/audience.js';
import { BLOCK_SIZE, COUNTED_BLOCKS, onAnyChannelAfter } from './blocks.js';
import { belongsInInbox, exceptionsBelow, floorOf, isWanted, snoozedBy } from './views.js';
import {
  hasState,
  joinStates,
  ownedBy,
  readWatermarks,
  SETTLED,
  type Watermarks,
} from './watermarks.js';

export const RANKS = sql`(SELECT 0 AS rank UNION ALL SELECT 1 UNION ALL SELECT 2 UNION ALL SELECT 3)`;

/** Counting by blocks costs about as much as counting this many channels. */
const CHANNELS_PER_BLOCK_COUNT = sql`100`;

/** With more blocks waiting, as after an upgrade, the uncounted end would be too long to walk. */
const MOST_UNCOUNTED_BLOCKS = 64;

interface Survey {
  countedBlocks: number;
  head: number;
  /** Whether it is cheaper to leave the private channels out than to add up the others. */
  isMostlyOpen: number;
}

const survey = ({ org }: Reader): Sql => sql`,
  ${COUNTED_BLOCKS} AS "countedBlocks", (SELECT max(id) FROM rowcast_feed) AS head,
  (SELECT 1 FROM rowcast_channels WHERE org = ${org} LIMIT 1 OFFSET ${CHANNELS_PER_BLOCK_COUNT} + 2 * (
    SELECT count(*) FROM rowcast_channels WHERE org = ${org} AND visibility = 'private')) AS "isMostlyOpen"`;

/**
 * How many notifications of some streams and ranks lie above the floor. The tally numbers them as
 * they arrive, so two lookups give each count; corrections cover later edits.
 */
function tallied({ org }: Reader, floor: number, streams: Sql): Sql {
  const above = sql`org = ${org} AND stream = x.stream AND rank = x.rank AND seq > ${floor}`;
  return sql`(
    SELECT coalesce(sum(x.sign * (
      coalesce(
        (SELECT running FROM rowcast_tally WHERE ${above} ORDER BY seq DESC LIMIT 1) -
        (SELECT running FROM rowcast_tally WHERE ${above} ORDER BY seq LIMIT 1) + 1, 0) +
      coalesce((SELECT sum(delta) FROM rowcast_tally_corrections WHERE ${above}), 0))), 0)
    FROM (${streams}) x)`;
}

const ownStream = ({ id }: Reader): Sql =>
  sql`SELECT ${`@${id}`} AS stream, rank, 1 AS sign FROM ${RANKS} ranks`;

/** Adds up what the reader wants of each channel that it may read. */
function byChannel(reader: Reader, floor: number): Sql {
  return tallied(
    reader,
    floor,
    sql`
    ${ownStream(reader)}
    UNION ALL
    SELECT '#' || n.channel, n.rank, 1 FROM (
      SELECT c.name AS channel, ranks.rank FROM rowcast_channels c CROSS JOIN ${RANKS} ranks
      WHERE c.org = ${reader.org} AND ${mayRead(reader, sql`c.name`)}) n
    WHERE ${isWanted(reader)}`,
  );
}

/** Takes all channels at once, less what the reader may not read or does not want. */
function byBlock(reader: Reader, floor: number, countedBlocks: number): Sql {
  const others = tallied(
    reader,
    floor,
    sql`
    ${ownStream(reader)}
    UNION ALL
    SELECT '#' || channel, rank, -1 FROM (
      SELECT name AS channel, 4 AS threshold FROM (${closedTo(reader)}) closed
      UNION ALL
      SELECT channel, threshold FROM rowcast_preferences
      WHERE ${ownedBy(reader)} AND ${mayRead(reader, sql`channel`)}) unwanted
    CROSS JOIN ${RANKS} ranks WHERE rank < threshold`,
  );
  // A channel that is being deleted loses its notifications before its tally.
  return sql`CASE WHEN NOT EXISTS (
    SELECT 1 FROM rowcast_erasures WHERE org = ${reader.org} AND kind = 'channel')
    THEN ${onAnyChannelAfter(reader.org, floor, countedBlocks)} + ${others} END`;
}

/** Corrects the number of items above the floor by those that the reader has handled singly. */
async function withExceptions(
  db: Connection,
  reader: Reader,
  watermarks: Watermarks,
  arrived: Sql,
): Promise<number | null> {
  const floor = floorOf(VIEW_STATES.unread, watermarks);
  const countAmong = (seqs: Sql, condition: Sql): Sql => sql`
    SELECT count(*) FROM rowcast_notifications n ${joinStates(reader)}
    WHERE n.seq IN (${seqs}) AND ${belongsInInbox(reader)} AND ${condition}
      AND ${unindexed(sql`n.org = ${reader.org} AND ${inAudience(reader)}`)}`;
  const isUnread = hasState(VIEW_STATES.unread, watermarks);
  const settledAbove = sql`
    SELECT seq FROM rowcast_item_states WHERE ${ownedBy(reader)} AND ${SETTLED} AND seq > ${floor}`;

  const [row] = await db.query<{ unread: number | null }>(sql`
    SELECT CAST(
      (${arrived})
      - (${countAmong(settledAbove, sql`NOT (${isUnread})`)})
      + (${countAmong(exceptionsBelow(reader, VIEW_STATES.unread, watermarks), isUnread)})
      - (${countAmong(snoozedBy(reader), isUnread)})
    AS BIGINT) AS unread`);
  return row?.unread ?? null;
}

/** It visits no item above the reader's watermarks. */
export async function countUnread(db: Connection, reader: Reader): Promise<number> {
  const found = await readWatermarks<Survey>(db, reader, survey(reader));
  const floor = floorOf(VIEW_STATES.unread, found);
  const { countedBlocks, head, isMostlyOpen } = found;
  const isCounted = head / BLOCK_SIZE - countedBlocks < MOST_UNCOUNTED_BLOCKS;
  const count = (arrived: Sql): Promise<number | null> =>
    withExceptions(db, reader, found, arrived);
  const quick =
    isNoGuest(reader) && isMostlyOpen && isCounted
      ? await count(byBlock(reader, floor, countedBlocks))
      : null;
  return quick ?? (await count(byChannel(reader, floor))) ?? 0;
}
