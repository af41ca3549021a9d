// The copies of a notification's text outside the history: in the feed, and in stored receipts.
import sql, { join, type Sql } from 'sql-template-tag';
import { cursorId, erased, isRecord, type Notification, type Receipt } from '#domain';
import type { Connection } from '../connection.js';
import { appendToFeed } from '../feed/append.js';
import {
  completeReceipts,
  selectReceipts,
  type StoredReceipt,
  toReceipt,
} from '../feed/brief-receipts.js';
import { limitTo } from '../lists.js';
import type { Erasure, Stage } from './erasure.js';

/** No index leads to these rows, so they are looked for this many at a time. */
const FEED_SPAN = 10_000;
const RECEIPT_SPAN = 2000;

const FEED_ROWS_PER_STEP = 500;
/** The receipt of a batch may be megabytes long. */
const RECEIPTS_PER_STEP = 200;
const RECEIPT_BYTES_PER_STEP = 1 << 20;

/** The rows stay, since each is somebody's cursor. */
export async function blankFeedRows(tx: Connection, org: string, ids: number[]): Promise<void> {
  if (ids.length === 0) return;
  const rows = sql`id IN (${join(ids)}) AND org = ${org}`;
  await completeReceipts(tx, rows);
  await tx.query(sql`
    UPDATE rowcast_feed SET kind = 'blank', subject = NULL, channel = NULL, recipient_id = NULL,
      witness_id = NULL, rank = NULL, origin = NULL, request = NULL, payload = ''
    WHERE ${rows}`);
}

function feedRowsOf({ kind, target }: Erasure): Sql {
  if (kind === 'notification') return sql`subject = ${target}`;
  if (kind === 'channel') return sql`channel = ${target}`;
  // A replica that is behind has yet to learn from these that the org's accounts are gone.
  return sql`kind NOT IN ('blank', 'account.changed')`;
}

export const blankFeed: Stage = async (db, erasure) => {
  const { org, since, progress } = erasure;
  const [feed] = await db.query<{ oldest: number; newest: number }>(sql`
    SELECT (SELECT min(id) FROM rowcast_feed) AS oldest, (SELECT max(id) FROM rowcast_feed) AS newest`);
  // An org has no successor until it is gone, so all of its rows go.
  const through = erasure.kind === 'org' ? (feed?.newest ?? 0) : erasure.through;
  const after = Math.max(since, progress, (feed?.oldest ?? 1) - 1);
  const end = Math.min(after + FEED_SPAN, through);
  const rows = await db.query<{ id: number }>(sql`
    SELECT id FROM rowcast_feed
    WHERE id > ${after} AND id <= ${end} AND org = ${org} AND ${feedRowsOf(erasure)}
    ORDER BY id ${limitTo(FEED_ROWS_PER_STEP)}`);
  const ids = rows.map(({ id }) => id);
  return async (tx, { staging }) => {
    // A large transaction of the application may yet put rows among these ids.
    if ((await staging?.gaps(tx))?.length) return progress;
    await blankFeedRows(tx, org, ids);
    const reached = ids[FEED_ROWS_PER_STEP - 1] ?? end;
    if (reached < through) return reached;
    if (since < through) await appendToFeed(tx, [{ org, kind: 'history.erased' }]);
    return null;
  };
};

function notificationIn(payload: string): Notification | null {
  try {
    const value: unknown = JSON.parse(payload);
    return isRecord(value) && typeof value.id === 'string'
      ? (value as unknown as Notification)
      : null;
  } catch {
    return null;
  }
}

/** The receipt without what is being erased. A repeat of its request still publishes nothing. */
async function cleared(db: Connection, erasure: Erasure, receipt: Receipt): Promise<Receipt> {
  const { org, kind, target, through } = erasure;
  const id = cursorId(receipt.cursor ?? '') ?? 0;
  if (kind === 'channel' && id > through) return receipt;
  const [last] = await db.query<{ kind: string; channel: string | null }>(
    sql`SELECT kind, channel FROM rowcast_feed WHERE id = ${id} AND org = ${org}`,
  );
  const payloads = receipt.payloads.map((payload) => {
    if (last?.kind === 'notify')
      return kind === 'channel' && last.channel === target ? '' : payload;
    const it = notificationIn(payload);
    const isDoomed = it && (kind === 'channel' ? it.channel : it.id) === target;
    return isDoomed ? JSON.stringify(erased(it)) : payload;
  });
  return { ...receipt, payloads };
}

/** It must come before `blankFeed`: only a bare notify's row tells which channel its receipt is of. */
export const clearReceipts: Stage = async (db, erasure) => {
  const { org, kind, target, progress } = erasure;
  const [span] = await db.query<{ last: number | null }>(sql`
    SELECT max(seq) AS last FROM (
      SELECT seq FROM rowcast_receipts WHERE seq > ${progress} ORDER BY seq ${limitTo(RECEIPT_SPAN)}) span`);
  if (!span?.last) return () => Promise.resolve(null);
  const found = await db.query<{ seq: number; size: number }>(sql`
    SELECT seq, length(receipt) AS size FROM rowcast_receipts
    WHERE seq > ${progress} AND seq <= ${span.last} AND org = ${org}
      AND receipt LIKE ${kind === 'notification' ? `%${target}%` : '%'}
    ORDER BY seq ${limitTo(RECEIPTS_PER_STEP)}`);

  const changes: Sql[] = [];
  let reached = found[RECEIPTS_PER_STEP - 1]?.seq ?? span.last;
  let bytes = 0;
  for (const { seq, size } of found) {
    const row = sql`seq = ${seq} AND org = ${org}`;
    if (kind === 'org') {
      changes.push(sql`DELETE FROM rowcast_receipts WHERE ${row}`);
    } else {
      const [stored] = await db.query<StoredReceipt>(selectReceipts(row));
      if (!stored) continue;
      const receipt = toReceipt(stored);
      const next = JSON.stringify(await cleared(db, erasure, receipt));
      if (next !== JSON.stringify(receipt)) {
        changes.push(sql`
          UPDATE rowcast_receipts SET receipt = ${next} WHERE ${row} AND receipt = ${stored.receipt} RETURNING seq`);
      }
    }
    if ((bytes += size) < RECEIPT_BYTES_PER_STEP) continue;
    reached = seq;
    break;
  }
  return async (tx) => {
    for (const change of changes) {
      const changed = await tx.query(change);
      // Another deletion changed the same receipt meanwhile, so this step is looked for again.
      if (kind !== 'org' && changed.length === 0) return progress;
    }
    return reached;
  };
};
