import sql from 'sql-template-tag';
import type { Attempt, DueRow, Lane, Notification } from '#domain';
import type { Connection } from '../connection.js';
import { limitTo } from '../lists.js';
import { asBit } from '../notifications/audience.js';
import { findDestination } from './destination-store.js';
import { ID, packed } from './packed.js';

const PAGE_ROWS = 100;

const IS_GUEST = sql`EXISTS (
  SELECT 1 FROM rowcast_users WHERE id = i.account_id AND role = 'guest'
  UNION ALL SELECT 1 FROM rowcast_keys WHERE id = i.account_id AND role = 'guest')`;

/** Some account read `n`: by itself, or with all that it could see. */
const IS_READ = sql`(
  EXISTS (SELECT 1 FROM rowcast_item_states s WHERE s.seq = n.seq AND s.is_read = 1)
  OR EXISTS (
    SELECT 1 FROM rowcast_inboxes i
    WHERE i.org = n.org AND i.joined < n.seq AND i.read_through >= n.seq
      AND NOT EXISTS (
        SELECT 1 FROM rowcast_item_states s
        WHERE s.org = i.org AND s.account_id = i.account_id AND s.seq = n.seq AND s.is_read = 0)
      AND ((c.visibility = 'open' AND NOT ${IS_GUEST}) OR EXISTS (
        SELECT 1 FROM rowcast_members m
        WHERE m.org = n.org AND m.channel = n.channel AND m.account_id = i.account_id))))`;

type StoredRow = Omit<
  DueRow,
  'org' | 'kind' | 'destination' | 'notification' | 'history' | 'isPrivate' | 'isRead'
> & { document: string | null; history: string; visibility: string | null; isRead: number };

export async function readDue(
  db: Connection,
  lane: Lane,
  now: number,
  taken: ReadonlySet<string>,
): Promise<DueRow[]> {
  const { org, kind, destinationId } = lane;
  const destination = destinationId === null ? null : await findDestination(db, org, destinationId);
  const rows = await db.query<StoredRow>(sql`
    SELECT o.id, o.user_id AS "userId", o.address, o.notification_id AS "notificationId", o.channel,
      o.seq, o.event, o.payload, o.attempts, o.retries, o.history, o.due_at AS "dueAt",
      o.created_at AS "createdAt", n.document, c.visibility,
      ${destination?.unreadForMs ? asBit(IS_READ) : sql`0`} AS "isRead"
    FROM (
      SELECT * FROM rowcast_outbox WHERE lane = ${lane.name} AND status = 'pending' AND due_at <= ${now}
        AND id NOT IN (SELECT ${ID} FROM ${packed([...taken].map((id) => [id, []]))})
      ORDER BY due_at, id ${limitTo(PAGE_ROWS)}) o
    LEFT JOIN rowcast_notifications n ON n.id = o.notification_id AND n.org = o.org
    LEFT JOIN rowcast_channels c ON c.org = o.org AND c.name = o.channel
    ORDER BY o.due_at, o.id`);
  return rows.map(({ document, visibility, ...row }) => ({
    ...row,
    org,
    kind,
    destination,
    notification: document === null ? null : (JSON.parse(document) as Notification),
    history: JSON.parse(row.history) as Attempt[],
    isPrivate: visibility === 'private',
    isRead: row.isRead === 1,
  }));
}
