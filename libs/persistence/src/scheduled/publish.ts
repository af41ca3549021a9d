import sql from 'sql-template-tag';
import { type FeedEntry, iso, type Notification, rankOf, type Role } from '#domain';
import { roomForChannels } from '../channels/channel-limit.js';
import type { Connection } from '../connection.js';
import { appendToFeed } from '../feed/append.js';
import { scheduledOf } from './rows.js';

/** How things stand now for a notification that was scheduled earlier. */
interface Standing {
  role: Role | null;
  visibility: string | null;
  memberships: number;
  recipients: number;
  orgs: number;
  /** Deletions of its org or channel that have yet to reach it. */
  erasures: number;
}

async function standingOf(
  tx: Connection,
  org: string,
  seq: number,
  { sender, channel, recipient }: Notification,
): Promise<Standing> {
  const account = sender?.id ?? null;
  const [standing] = await tx.query<Standing>(sql`
    SELECT
      coalesce((SELECT role FROM rowcast_users WHERE id = ${account} AND org = ${org}),
        (SELECT role FROM rowcast_keys WHERE id = ${account} AND org = ${org})) AS role,
      (SELECT visibility FROM rowcast_channels WHERE org = ${org} AND name = ${channel}) AS visibility,
      (SELECT count(*) FROM rowcast_members
        WHERE org = ${org} AND channel = ${channel} AND account_id = ${account}) AS memberships,
      (SELECT count(*) FROM rowcast_users WHERE id = ${recipient} AND org = ${org}) AS recipients,
      (SELECT count(*) FROM rowcast_orgs WHERE slug = ${org}) AS orgs,
      (SELECT count(*) FROM rowcast_erasures WHERE org = ${org} AND (
        kind = 'org' OR (kind = 'channel' AND target = ${channel} AND through >= ${seq}))) AS erasures`);
  return standing as Standing;
}

/** Why it may no longer be published. Plain SQL has no sender, and may publish anywhere. */
function refusalOf(it: Notification, standing: Standing, isAdmin: boolean): string | null {
  const { role, visibility, memberships, recipients } = standing;
  if (it.recipient !== null && recipients === 0) return 'Its recipient was removed.';
  if (!it.sender) return null;
  if (!role) return 'Its sender was removed.';
  if (role !== 'member' && role !== 'admin') return 'Its sender may no longer publish.';
  const isShutOut = visibility === 'private' && memberships === 0 && !isAdmin;
  return isShutOut ? 'Its sender is not a member of the private channel.' : null;
}

/** Gives what it appended to the feed, or the reason for a refusal. */
export async function publishScheduled(
  tx: Connection,
  org: string,
  rowId: string,
  maxChannels: number,
): Promise<FeedEntry[] | string> {
  const from = sql`FROM rowcast_outbox WHERE id = ${rowId} AND org = ${org}`;
  const [row] = await tx.query<{ seq: number; payload: string }>(sql`SELECT seq, payload ${from}`);
  if (!row) return [];
  const { notification, asAdmin } = scheduledOf(row);
  const standing = await standingOf(tx, org, row.seq, notification);
  if (standing.orgs === 0 || standing.erasures > 0) {
    await tx.query(sql`DELETE ${from}`);
    return [];
  }

  const isAdmin = asAdmin && standing.role === 'admin';
  const refusal = refusalOf(notification, standing, isAdmin);
  if (refusal) return refusal;
  const { id, channel, recipient, priority, transient, key } = notification;
  const makesChannel = channel !== null && !transient && standing.visibility === null;
  if (makesChannel && (await roomForChannels(tx, org, maxChannels)) <= 0)
    return 'Its channel is new, and the org has as many as it may.';

  const entry: FeedEntry = {
    org,
    kind: 'notification',
    subject: id,
    channel,
    recipientId: recipient,
    rank: rankOf(priority),
    transient,
    payload: JSON.stringify({ ...notification, createdAt: iso(Date.now()) }),
    replacesAny: key !== undefined && isAdmin,
  };
  await tx.query(sql`DELETE ${from}`);
  await appendToFeed(tx, [entry]);
  return [entry];
}
