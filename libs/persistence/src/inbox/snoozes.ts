// A snooze is a row of its own beside an item's state, so that "read all" and its like pass it by.
import sql, { join, type Sql } from 'sql-template-tag';
import { conflict, type InboxItem, iso, MAX_SNOOZES, type Reader, SNOOZE_KIND } from '#domain';
import type { Connection } from '../connection.js';
import { appendToFeed } from '../feed/append.js';
import { inAudience, unindexed } from '../notifications/audience.js';
import { addToOutbox } from '../outbox/add.js';
import { deleteSnoozes, snoozeKey } from './delete-snoozes.js';
import { ownEvent, requireItem } from './items.js';
import { belongsInInbox } from './views.js';
import { ownedBy } from './watermarks.js';

interface Snooze {
  reader: Reader;
  seq: number;
}

const rowOf = ({ reader, seq }: Snooze): Sql => sql`${ownedBy(reader)} AND seq = ${seq}`;

/** Its id, unless it was withdrawn, is muted or may no longer be read. */
async function idIfListed(tx: Connection, { reader, seq }: Snooze): Promise<string | undefined> {
  const [row] = await tx.query<{ id: string }>(sql`
    SELECT n.id FROM rowcast_notifications n WHERE n.seq = ${seq} AND ${belongsInInbox(reader)}
      AND ${unindexed(sql`n.org = ${reader.org} AND ${inAudience(reader)}`)}`);
  return row?.id;
}

async function requireRoom(tx: Connection, reader: Reader): Promise<void> {
  const [row] = await tx.query<{ count: number }>(
    sql`SELECT count(*) AS count FROM rowcast_snoozes WHERE ${ownedBy(reader)}`,
  );
  if ((row?.count ?? 0) >= MAX_SNOOZES)
    throw conflict(`You may have at most ${MAX_SNOOZES} notifications snoozed.`);
}

export async function snooze(
  tx: Connection,
  reader: Reader,
  id: string,
  until: number,
): Promise<InboxItem> {
  const { seq, item } = await requireItem(tx, reader, {}, id);
  if (item.status === 'withdrawn') throw conflict('This notification was withdrawn.');
  const { read, dismissed, archived, snoozedUntil } = item.state;
  await (snoozedUntil ? deleteSnoozes(tx, rowOf({ reader, seq })) : requireRoom(tx, reader));
  await tx.query(sql`
    INSERT INTO rowcast_snoozes (org, account_id, seq, due_at)
    VALUES (${reader.org}, ${reader.id}, ${seq}, ${until})`);
  await addToOutbox(tx, {
    org: reader.org,
    kind: SNOOZE_KIND,
    isJob: true,
    dueAt: until,
    userId: reader.id,
    seq,
    key: snoozeKey(reader.id, seq),
  });
  const wasUnread = !read && !dismissed && !archived && !snoozedUntil;
  const unreadChange = wasUnread && (await idIfListed(tx, { reader, seq })) ? -1 : 0;
  const state = { ...item.state, snoozedUntil: iso(until) };
  await appendToFeed(tx, [ownEvent(reader, 'item.snoozed', id, { ...state, unreadChange })]);
  return { ...item, state };
}

/** Ends a snooze. The item is unread again, and its reader hears so if it is still in the inbox. */
async function wake(tx: Connection, { reader, seq }: Snooze): Promise<void> {
  await deleteSnoozes(tx, rowOf({ reader, seq }));
  await tx.query(sql`
    INSERT INTO rowcast_item_states (org, account_id, seq, is_read, is_dismissed, is_archived)
    VALUES (${reader.org}, ${reader.id}, ${seq}, 0, 0, 0)
    ON CONFLICT (org, account_id, seq) DO UPDATE SET is_read = 0, is_dismissed = 0, is_archived = 0`);
  const id = await idIfListed(tx, { reader, seq });
  if (id === undefined) return;
  const { state } = (await requireItem(tx, reader, {}, id)).item;
  await appendToFeed(tx, [ownEvent(reader, 'item.unsnoozed', id, { ...state, unreadChange: 1 })]);
}

export async function wakeIfDue(tx: Connection, snoozed: Snooze, now: number): Promise<void> {
  const due = await tx.query(
    sql`SELECT 1 FROM rowcast_snoozes WHERE ${rowOf(snoozed)} AND due_at <= ${now}`,
  );
  if (due.length > 0) await wake(tx, snoozed);
}

export async function unsnooze(tx: Connection, reader: Reader, id: string): Promise<InboxItem> {
  const { seq, item } = await requireItem(tx, reader, {}, id);
  if (!item.state.snoozedUntil) return item;
  await wake(tx, { reader, seq });
  return (await requireItem(tx, reader, {}, id)).item;
}

export async function forgetSnoozes(tx: Connection, reader: Reader, ids: string[]): Promise<void> {
  const seqs = sql`SELECT seq FROM rowcast_notifications WHERE id IN (${join(ids)})`;
  await deleteSnoozes(tx, sql`${ownedBy(reader)} AND seq IN (${seqs})`);
}
