// A brief receipt is only the id of the one feed row that was published, which holds the rest.
import sql, { type Sql } from 'sql-template-tag';
import type { Receipt } from '#domain';
import type { Connection } from '../connection.js';
import { CURSOR } from './rows.js';

export interface StoredReceipt {
  seq: number;
  request: string;
  receipt: string;
  /** These two are the feed row's, and null unless the receipt is brief. */
  cursor: string | null;
  payload: string | null;
}

/** One statement, so that a row cannot be blanked between reading its receipt and reading it. */
export const selectReceipts = (where: Sql): Sql => sql`
  SELECT seq, receipts.request, receipt, ${CURSOR} AS cursor, payload
  FROM (SELECT seq, request, receipt FROM rowcast_receipts WHERE ${where}) receipts
  LEFT JOIN rowcast_feed ON id = CASE WHEN receipt NOT LIKE '{%' THEN CAST(receipt AS BIGINT) END`;

export const toReceipt = ({ receipt, cursor, payload }: StoredReceipt): Receipt =>
  payload === null
    ? (JSON.parse(receipt) as Receipt)
    : { payloads: [payload], cursor, replayed: false };

/** Writes out the brief receipts of these feed rows. Call it before they are blanked or pruned. */
export async function completeReceipts(tx: Connection, feedRows: Sql): Promise<void> {
  const brief = await tx.query<StoredReceipt>(
    selectReceipts(sql`(request, receipt) IN (
      SELECT request, CAST(id AS TEXT) FROM rowcast_feed WHERE ${feedRows} AND request IS NOT NULL)`),
  );
  for (const stored of brief) {
    const whole = JSON.stringify(toReceipt(stored));
    await tx.query(sql`UPDATE rowcast_receipts SET receipt = ${whole} WHERE seq = ${stored.seq}`);
  }
}
