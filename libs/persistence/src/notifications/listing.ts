import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import {
  iso,
  type Notification,
  type NotificationFilter,
  type Page,
  type Paging,
  type Reader,
  rankOf,
} from '#domain';
import type { Connection } from '../connection.js';
import type { NotificationSource, Search, SearchIndex } from '../engine.js';
import { countWithin, ifWithin, limitTo, readBefore, toPage } from '../lists.js';
import { withOnePlan } from '../statement.js';
import { asBit, isNoGuest, sentBy, shownTo, splitByChannel, unindexed } from './audience.js';

/** One way for a notification to belong in a list. A list is the union of its branches. */
export interface Branch {
  where: Sql;
  /** Narrows it to seqs in (after, through]. */
  after?: number;
  through?: number;
  /** Narrows it to a few seqs, which are then looked up directly. */
  among?: Sql;
}

export interface Listing {
  reader: Reader;
  filter: NotificationFilter;
  paging: Paging;
  /** The page ends before its documents exceed this. */
  maxBytes: number;
  /** Who it is shown to: any of these. Each has an index. */
  audiences: Sql[];
  branches: Branch[];
  /** Joined to `n` wherever it is read, for the conditions and for `columns`. */
  joins?: Sql;
  columns?: Sql;
}

export interface ListedRow {
  seq: number;
  document: string;
}

export const notificationOf = (row: ListedRow): Notification =>
  JSON.parse(row.document) as Notification;

const TABLE: NotificationSource = {
  from: sql`rowcast_notifications n`,
  where: sql`1 = 1`,
  seq: sql`n.seq`,
};

function taggedWith(org: string, tag: string): NotificationSource {
  return {
    from: sql`rowcast_tags t CROSS JOIN rowcast_notifications n`,
    where: sql`t.org = ${org} AND t.tag = ${tag} AND n.seq = t.seq`,
    seq: sql`t.seq`,
  };
}

function hasIndex({
  channel,
  priority,
  type,
  status,
  source,
  sent,
  from,
  to,
}: NotificationFilter): boolean {
  return (
    sent === true || (channel ?? priority ?? type ?? status ?? source ?? from ?? to) !== undefined
  );
}

/** Where to read the rows from, and the conditions that the sources do not already meet. */
async function plan(
  db: Connection,
  search: SearchIndex,
  { reader, filter }: Listing,
): Promise<Search> {
  const { channel, priority, type, status, source, tag, sent, q, from, to } = filter;
  const found = await search.find(reader.org, q ?? '', db);
  const soleTag = found.sources.length === 0 && tag?.length === 1 ? tag[0] : undefined;
  const conditions = [
    channel && sql`n.channel IN (${join(channel)})`,
    priority && sql`n.rank IN (${join(priority.map(rankOf))})`,
    type && sql`n.type IN (${join(type)})`,
    status && sql`n.status IN (${join(status)})`,
    source && sql`n.source IN (${join(source)})`,
    tag &&
      soleTag === undefined &&
      sql`EXISTS (
        SELECT 1 FROM rowcast_tags t
        WHERE t.org = n.org AND t.tag IN (${join(tag)}) AND t.seq = n.seq)`,
    sent !== undefined && (sent ? sentBy(reader) : sql`${asBit(sentBy(reader))} <> 1`),
    from !== undefined && sql`n.created_at >= ${iso(from)}`,
    to !== undefined && sql`n.created_at <= ${iso(to)}`,
    ...found.conditions,
  ].filter((condition) => typeof condition === 'object');
  if (found.sources.length > 0) return { sources: found.sources, conditions };
  return { sources: [soleTag === undefined ? TABLE : taggedWith(reader.org, soleTag)], conditions };
}

/** A row whose document was left out if it is larger than an even share of the page. */
type Measured<Row> = Omit<Row, 'document'> & {
  seq: number;
  bytes: number;
  document: string | null;
};

/** Loads the documents that were left out. A row that was deleted meanwhile is dropped. */
async function withDocuments<Row extends ListedRow>(
  db: Connection,
  org: string,
  rows: Measured<Row>[],
): Promise<Row[]> {
  const large = new Map(rows.filter((row) => row.document === null).map((row) => [row.seq, row]));
  if (large.size > 0) {
    const loaded = await db.query<ListedRow>(sql`
      SELECT n.seq, n.document FROM rowcast_notifications n
      WHERE n.seq IN (${join([...large.keys()])}) AND ${unindexed(sql`n.org = ${org}`)}`);
    for (const { seq, document } of loaded) Object.assign(large.get(seq) ?? {}, { document });
  }
  return rows.filter((row): row is Measured<Row> & Row => row.document !== null);
}

/** The usual first or next page of a list with no filter. Few enough to keep a plan for each shape. */
const isUsual = ({ reader, paging: { limit, offset }, branches }: Listing): boolean =>
  isNoGuest(reader) &&
  !offset &&
  limit % 10 === 0 &&
  limit <= 100 &&
  !branches.some((it) => it.among);

/**
 * Reads a page, newest first. Each part of the union walks one index backwards and stops when it
 * has a page's worth, so the cost does not grow with the history.
 */
export async function readListing<Row extends ListedRow>(
  db: Connection,
  search: SearchIndex,
  listing: Listing,
): Promise<Page<Row>> {
  const { reader, filter, paging, maxBytes, joins = empty, columns = empty } = listing;
  const { limit, offset = 0 } = paging;
  const { sources, conditions } = await plan(db, search, listing);
  const isTable = sources.includes(TABLE);

  // A filter's index is the narrower one; without one, each audience walks its own.
  const anyAudience = unindexed(join(listing.audiences, ') OR (', '(', ')'));
  const isFiltered = !isTable || hasIndex(filter);
  const audiences = isFiltered
    ? [anyAudience]
    : await splitByChannel(db, reader, listing.audiences);

  // A kept plan must suit every org. Ordered by an org that is no constant, only its indexes will do.
  const keepsPlan =
    !!db.plansByStatistics && !isFiltered && conditions.length === 0 && isUsual(listing);
  const inOrg = keepsPlan
    ? sql`n.org IN (${reader.org}, ${reader.org})`
    : sql`n.org = ${reader.org}`;
  const firstRows = (rows: number): Sql => (keepsPlan ? raw(`LIMIT ${rows}`) : limitTo(rows));

  // A date range is walked by time. That is feed order, but for requests that overtook each other.
  const byTime = isTable && (filter.from ?? filter.to) !== undefined;
  const orderBy = (seq: Sql): Sql =>
    sql`ORDER BY ${byTime ? sql`n.created_at DESC,` : empty} ${seq} DESC`;
  const before = readBefore(paging);
  const isEarlier = (seq: Sql): Sql => {
    const time = sql`(SELECT created_at FROM rowcast_notifications WHERE seq = ${before} AND org = ${reader.org})`;
    return byTime
      ? sql`n.created_at <= ${time} AND (n.created_at < ${time} OR n.seq < ${before})`
      : sql`${seq} < ${before}`;
  };

  const branches = sources.flatMap((source) => listing.branches.map((it) => ({ ...it, source })));
  const parts = branches.flatMap(({ source, where, after, through, among }) =>
    (among ? [anyAudience] : audiences).map((audience) => {
      const all = [source.where, audience, where, ...conditions];
      if (before !== undefined) all.push(isEarlier(source.seq));
      if (after !== undefined) all.push(sql`${source.seq} > ${after}`);
      if (through !== undefined) all.push(sql`${source.seq} <= ${through}`);
      all.push(among ? sql`${source.seq} IN (${among}) AND ${unindexed(inOrg)}` : inOrg);
      return sql`SELECT seq FROM (
        SELECT n.seq FROM ${source.from} ${joins} WHERE ${join(all, ' AND ')}
        ${orderBy(keepsPlan ? sql`n.org DESC, n.seq` : source.seq)} ${firstRows(offset + limit + 1)}) part`;
    }),
  );
  const statement = sql`
    SELECT n.seq, octet_length(n.document) AS bytes,
      ${ifWithin(sql`n.document`, maxBytes / limit)} AS document ${columns}
    FROM rowcast_notifications n ${joins}
    WHERE n.seq IN (${join(parts, ' UNION ALL ')})
    ${orderBy(TABLE.seq)} ${firstRows(limit + 1)} OFFSET ${offset}`;
  const rows = await db.query<Measured<Row>>(keepsPlan ? withOnePlan(statement) : statement);
  const fitting = Math.min(limit, countWithin(rows, maxBytes));
  const { items, next } = toPage(rows, { limit: fitting }, (row) => row.seq);
  const whole = await withDocuments(db, reader.org, items);
  return { items: whole.map((row) => shownTo(reader, row)), next };
}
