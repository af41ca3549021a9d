import sql, { raw, type Sql } from 'sql-template-tag';
import type { FeedKind, FeedRow } from '#domain';
import type { Connection } from '../connection.js';
import { countWithin } from '../lists.js';

/** A row's id and its mark, a random number that tells histories apart after a restore. */
export const CURSOR = sql`id || '-' || mark`;

/** Payloads up to this size are loaded unmeasured, since the number of rows bounds them well enough. */
const SMALL_BYTES = 16_384;
const BYTES_PER_READ = 4 * 1024 * 1024;

const PAYLOAD_IF_SMALL = raw(`CASE WHEN octet_length(payload) <= ${SMALL_BYTES} THEN payload END`);

export interface StoredRow extends Pick<FeedRow, 'subject' | 'channel' | 'payload'> {
  header: string;
}

/** A driver's cost is for each column, so those that cannot hold a space travel as one. */
const selectRows = (rest: Sql, payload = sql`payload`): Sql => sql`
  SELECT subject, channel, ${payload} AS payload,
    ${CURSOR} || ' ' || created_at || ' ' || transient || ' ' ||
    coalesce(CAST(rank AS TEXT), '') || ' ' || coalesce(CAST(origin AS TEXT), '') || ' ' ||
    coalesce(recipient_id, '') || ' ' || coalesce(witness_id, '') || ' ' || kind || ' ' || org AS header
  FROM rowcast_feed WHERE ${rest}`;

export type SmallRow = Omit<StoredRow, 'payload'> & { payload: string | null };

/** The same, but a large payload is null. */
export const selectSmallRows = (rest: Sql): Sql => selectRows(rest, PAYLOAD_IF_SMALL);

export const areWhole = (rows: SmallRow[]): rows is StoredRow[] =>
  rows.every(({ payload }) => payload !== null);

/** Reads the first of these rows again, whole: as many as fit in one read. `where` selected them. */
export async function readLargeRows(
  query: Connection['query'],
  rows: SmallRow[],
  where: Sql,
): Promise<StoredRow[]> {
  const through = (id: number): Sql => sql`${where} AND id <= ${id} ORDER BY id`;
  const sizes = await query<{ id: number; bytes: number }>(sql`
    SELECT id, octet_length(payload) AS bytes FROM rowcast_feed
    WHERE ${through(parseInt(rows.at(-1)?.header ?? '0'))}`);
  const last = sizes[countWithin(sizes, BYTES_PER_READ) - 1];
  return query<StoredRow>(selectRows(through(last?.id ?? 0)));
}

const textOrNull = (text = ''): string | null => (text === '' ? null : text);
const numberOrNull = (text = ''): number | null => (text === '' ? null : Number(text));

export function toRows(stored: StoredRow[], cursorBefore: string): FeedRow[] {
  let cursor = cursorBefore;
  return stored.map(({ header, subject, channel, payload }) => {
    const [own = '', createdAt, transient, rank, origin, recipient, witness, kind, org = ''] =
      header.split(' ');
    if (transient === '0') cursor = own;
    return {
      id: parseInt(own),
      cursor,
      createdAt: Number(createdAt),
      org,
      kind: kind as FeedKind,
      subject,
      channel,
      recipientId: textOrNull(recipient),
      witnessId: textOrNull(witness),
      rank: numberOrNull(rank),
      transient: transient !== '0',
      origin: numberOrNull(origin),
      payload,
    };
  });
}
