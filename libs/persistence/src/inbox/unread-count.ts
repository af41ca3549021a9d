import sql, { type Sql } from 'sql-template-tag';
import { type Reader, VIEW_STATES } from '#domain';
import type { Connection } from '../connection.js';
import { unindexed, inAudience, mayRead } from '../notifications/audience.js';
import { hasState, joinStates, ownedBy, readWatermarks, SETTLED } from './watermarks.js';
import { belongsInInbox, exceptionsBelow, floorOf, isWanted, snoozedBy } from './views.js';

export const RANKS = sql`(SELECT 0 AS rank UNION ALL SELECT 1 UNION ALL SELECT 2 UNION ALL SELECT 3)`;

/**
 * How many inbox items lie above the floor, without visiting them. The tally numbers each stream's
 * notifications as they arrive, so two lookups give the count; corrections cover later edits.
 */
function arrivedAfter(reader: Reader, floor: number): Sql {
  const above = sql`org = ${reader.org} AND stream = x.stream AND rank = x.rank AND seq > ${floor}`;
  return sql`
    SELECT coalesce(sum(
      coalesce(
        (SELECT running FROM rowcast_tally WHERE ${above} ORDER BY seq DESC LIMIT 1) -
        (SELECT running FROM rowcast_tally WHERE ${above} ORDER BY seq LIMIT 1) + 1, 0) +
      coalesce((SELECT sum(delta) FROM rowcast_tally_corrections WHERE ${above}), 0)), 0)
    FROM (
      SELECT '#' || n.channel AS stream, n.rank FROM (
        SELECT c.name AS channel, ranks.rank FROM rowcast_channels c CROSS JOIN ${RANKS} ranks
        WHERE c.org = ${reader.org} AND ${mayRead(reader, sql`c.name`)}) n
      WHERE ${isWanted(reader)}
      UNION ALL
      SELECT ${`@${reader.id}`}, rank FROM ${RANKS} ranks) x`;
}

export async function countUnread(db: Connection, reader: Reader): Promise<number> {
  const watermarks = await readWatermarks(db, reader);
  const floor = floorOf(VIEW_STATES.unread, watermarks);
  const countAmong = (seqs: Sql, condition: Sql): Sql => sql`
    SELECT count(*) FROM rowcast_notifications n ${joinStates(reader)}
    WHERE n.seq IN (${seqs}) AND ${belongsInInbox(reader)} AND ${condition}
      AND ${unindexed(sql`n.org = ${reader.org} AND ${inAudience(reader)}`)}`;
  const isUnread = hasState(VIEW_STATES.unread, watermarks);
  const settledAbove = sql`
    SELECT seq FROM rowcast_item_states WHERE ${ownedBy(reader)} AND ${SETTLED} AND seq > ${floor}`;

  const [row] = await db.query<{ unread: number }>(sql`
    SELECT CAST(
      (${arrivedAfter(reader, floor)})
      - (${countAmong(settledAbove, sql`NOT (${isUnread})`)})
      + (${countAmong(exceptionsBelow(reader, VIEW_STATES.unread, watermarks), isUnread)})
      - (${countAmong(snoozedBy(reader), isUnread)})
    AS BIGINT) AS unread`);
  return row?.unread ?? 0;
}
