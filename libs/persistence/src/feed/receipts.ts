import sql, { bulk, join } from 'sql-template-tag';
import { DAY_MS, type FeedEntry, type IdempotencyKey, isoNow, type Receipt } from '#domain';
import type { Connection, Work } from '../connection.js';
import { chunksOf } from '../lists.js';
import { appendToFeed, ROWS_PER_INSERT } from './append.js';
import { selectReceipts, type StoredReceipt, toReceipt } from './brief-receipts.js';

export const RECEIPT_LIFETIME_MS = DAY_MS;

export interface AppendRequest {
  org: string;
  entries: FeedEntry[];
  /** Names the request among all orgs and senders, if it may be repeated. */
  request: string | null;
}

export const requestName = (org: string, once?: IdempotencyKey): string | null =>
  once ? `${org} ${once.senderId} ${once.key}` : null;

const mayRepeat = ({ request }: AppendRequest): boolean => request !== null;

async function appendAll(tx: Connection, requests: AppendRequest[]): Promise<Receipt[]> {
  const all: FeedEntry[] = [];
  for (const { entries } of requests) for (const entry of entries) all.push(entry);
  const lastDurable = requests.map(({ entries }) => entries.findLast((it) => !it.transient));
  const cursors = await appendToFeed(tx, all, new Set(lastDurable));
  let next = 0;
  return requests.map(({ entries }) => {
    const receipt: Receipt = { payloads: [], cursor: null, replayed: false };
    for (const { payload = '', kind, channel } of entries) {
      if (kind === 'notify') receipt.channel = channel;
      receipt.payloads.push(payload);
      receipt.cursor = cursors[next++] ?? receipt.cursor;
    }
    return receipt;
  });
}

async function findReceipts(tx: Connection, requests: string[]): Promise<Map<string, Receipt>> {
  if (requests.length === 0) return new Map();
  const oldest = new Date(Date.now() - RECEIPT_LIFETIME_MS).toISOString();
  const rows = await tx.query<StoredReceipt>(
    selectReceipts(sql`request IN (${join(requests)}) AND created_at > ${oldest}`),
  );
  return new Map(rows.map((row) => [row.request, toReceipt(row)]));
}

/** Appends those that are new, even to this group, and gives the others their first result. */
export async function appendUnlessRepeated(
  tx: Connection,
  requests: AppendRequest[],
  append = appendAll,
): Promise<Receipt[]> {
  const known = await findReceipts(
    tx,
    requests.flatMap(({ request }) => request ?? []),
  );
  const seen = new Set(known.keys());
  const fresh = requests.filter(
    ({ request }) => request === null || (!seen.has(request) && seen.add(request)),
  );
  const receipts = await append(tx, fresh);

  const kept: string[][] = [];
  let next = 0;
  const results = requests.map(({ org, request }): Receipt => {
    const first = request === null ? undefined : known.get(request);
    if (first) return { ...first, replayed: true };
    const receipt = receipts[next++] as Receipt;
    if (request === null) return receipt;
    known.set(request, receipt);
    kept.push([org, request, JSON.stringify(receipt), isoNow()]);
    return receipt;
  });
  for (const rows of chunksOf(kept, ROWS_PER_INSERT)) {
    await tx.query(sql`
      INSERT INTO rowcast_receipts (org, request, receipt, created_at) VALUES ${bulk(rows)}`);
  }
  return results;
}

/** The Writer's operation for publishing: one insert serves every request that is waiting. */
export function appendOnce(tx: Connection, requests: AppendRequest[]): Promise<Receipt[]> {
  return requests.some(mayRepeat) ? appendUnlessRepeated(tx, requests) : appendAll(tx, requests);
}

/** SQLite's `KEEP_RECEIPT` can write the brief receipt of a lone notification that is stored. */
const fitsTrigger = ({ entries }: AppendRequest): boolean =>
  entries.length === 1 && entries.every((it) => it.kind === 'notification' && !it.transient);

const withRequestInRow = (it: AppendRequest): AppendRequest =>
  mayRepeat(it)
    ? { ...it, entries: it.entries.map((row) => ({ ...row, request: it.request })) }
    : it;

appendOnce.asOneStatement = (requests: AppendRequest[]): Work<Receipt[]> | null => {
  const rows = requests.reduce((sum, { entries }) => sum + entries.length, 0);
  if (rows > ROWS_PER_INSERT || requests.some((it) => mayRepeat(it) && !fitsTrigger(it)))
    return null;
  return (db) => appendAll(db, requests.map(withRequestInRow));
};
