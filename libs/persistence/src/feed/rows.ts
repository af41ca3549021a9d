import sql, { type Sql } from 'sql-template-tag';
import type { FeedKind, FeedRow } from '#domain';

/** A row's id and its mark, a random number that tells histories apart after a restore. */
export const CURSOR = sql`id || '-' || mark`;

export interface StoredRow extends Pick<FeedRow, 'subject' | 'channel' | 'payload'> {
  header: string;
}

/** A driver's cost is for each column, so those that cannot hold a space travel as one. */
export const selectRows = (rest: Sql): Sql => sql`
  SELECT subject, channel, payload,
    ${CURSOR} || ' ' || created_at || ' ' || transient || ' ' ||
    coalesce(CAST(rank AS TEXT), '') || ' ' || coalesce(CAST(origin AS TEXT), '') || ' ' ||
    coalesce(recipient_id, '') || ' ' || coalesce(witness_id, '') || ' ' || kind || ' ' || org AS header
  FROM rowcast_feed WHERE ${rest}`;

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
