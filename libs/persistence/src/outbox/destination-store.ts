import sql from 'sql-template-tag';
import {
  type Actor,
  type Asker,
  conflict,
  type Destination,
  DESTINATIONS_RULE,
  type DestinationSettings,
  type DestinationStore,
  type FeedEntry,
  fromDraft,
  MAX_DESTINATIONS,
  newId,
  notFound,
  rankOf,
} from '#domain';
import { audit } from '../accounts/audit-store.js';
import type { Connection } from '../connection.js';
import type { Database } from '../database.js';
import { appendToFeed } from '../feed/append.js';
import { limitTo } from '../lists.js';
import { enrol } from './plan-store.js';

const MAX_ADMINS_TOLD = 100;

const parse = ({ document }: { document: string }): Destination =>
  JSON.parse(document) as Destination;

export async function findDestination(
  db: Connection,
  org: string,
  id: string,
): Promise<Destination | null> {
  const [row] = await db.query<{ document: string }>(
    sql`SELECT document FROM rowcast_destinations WHERE id = ${id} AND org = ${org}`,
  );
  return row ? parse(row) : null;
}

async function getDestination(db: Connection, org: string, id: string): Promise<Destination> {
  const destination = await findDestination(db, org, id);
  if (!destination) throw notFound('destination');
  return destination;
}

async function listDestinations(db: Connection, org: string): Promise<Destination[]> {
  const rows = await db.query<{ document: string }>(
    sql`SELECT document FROM rowcast_destinations WHERE org = ${org} ORDER BY id DESC`,
  );
  return rows.map(parse);
}

async function feedHead(tx: Connection): Promise<number> {
  const [head] = await tx.query<{ id: number | null }>(sql`SELECT max(id) AS id FROM rowcast_feed`);
  return head?.id ?? 0;
}

async function updateEnrolment(tx: Connection, org: string): Promise<void> {
  const isOn = (await listDestinations(tx, org)).some((it) => it.disabledReason === null);
  await enrol(tx, { org, rule: DESTINATIONS_RULE }, isOn);
}

async function save(tx: Connection, destination: Destination): Promise<void> {
  const { id, org } = destination;
  await tx.query(sql`
    INSERT INTO rowcast_destinations (id, org, document) VALUES (${id}, ${org}, ${JSON.stringify(destination)})
    ON CONFLICT (id) DO UPDATE SET document = excluded.document`);
  await updateEnrolment(tx, org);
}

/** Its outbox rows are the Eraser's to delete. */
export async function deleteDestination(tx: Connection, actor: Actor, id: string): Promise<void> {
  const { name } = await getDestination(tx, actor.org, id);
  await tx.query(sql`DELETE FROM rowcast_destinations WHERE id = ${id} AND org = ${actor.org}`);
  await updateEnrolment(tx, actor.org);
  await audit(tx, actor, { action: 'destination.deleted', target: id, details: { name } });
}

async function tellAdmins(tx: Connection, destination: Destination, reason: string): Promise<void> {
  const { org, id, name } = destination;
  const admins = await tx.query<{ id: string; email: string | null }>(sql`
    SELECT id, email FROM rowcast_users WHERE org = ${org} AND role = 'admin'
    ORDER BY id ${limitTo(MAX_ADMINS_TOLD)}`);
  const draft = {
    title: `The destination "${name}" was disabled`,
    message: `${reason} It gets nothing until an admin enables it again.`,
    priority: 'high',
    type: 'error',
    source: 'outbox',
    data: { destination: id },
  } as const;
  const entries = admins.map((recipient): FeedEntry => {
    const notification = fromDraft(draft, {
      id: newId(),
      sender: null,
      recipient,
    });
    return {
      org,
      kind: 'notification',
      subject: notification.id,
      recipientId: recipient.id,
      rank: rankOf(draft.priority),
      payload: JSON.stringify(notification),
    };
  });
  await appendToFeed(tx, entries);
}

/** Only the names: a URL or a secret must not reach the audit log. */
function changedFields(before: Destination, after: Destination): string[] {
  return (Object.keys(after) as (keyof Destination)[]).filter(
    (field) => JSON.stringify(before[field]) !== JSON.stringify(after[field]),
  );
}

export class SqlDestinationStore implements DestinationStore {
  constructor(private readonly database: Database) {}

  list({ org }: Asker): Promise<Destination[]> {
    return this.database.read((db) => listDestinations(db, org));
  }

  get({ org }: Asker, id: string): Promise<Destination> {
    return this.database.read((db) => getDestination(db, org, id));
  }

  create(actor: Actor, settings: DestinationSettings, secret: string): Promise<Destination> {
    const { org } = actor;
    return this.database.write(org, async (tx) => {
      if ((await listDestinations(tx, org)).length >= MAX_DESTINATIONS)
        throw conflict(`An org may have at most ${MAX_DESTINATIONS} destinations.`);
      const destination: Destination = {
        ...settings,
        id: newId(),
        org,
        since: await feedHead(tx),
        secret,
        oldSecret: null,
        oldSecretUntil: null,
        disabledReason: null,
        createdAt: new Date().toISOString(),
      };
      await save(tx, destination);
      const details = { name: settings.name, type: settings.type };
      await audit(tx, actor, { action: 'destination.created', target: destination.id, details });
      return destination;
    });
  }

  update(
    actor: Actor,
    id: string,
    change: (current: Destination) => Destination,
  ): Promise<Destination> {
    return this.database.write(actor.org, async (tx) => {
      const before = await getDestination(tx, actor.org, id);
      const changed = change(before);
      const isRevived = before.disabledReason !== null && changed.disabledReason === null;
      const after = isRevived ? { ...changed, since: await feedHead(tx) } : changed;
      await save(tx, after);
      const details = { name: after.name, fields: changedFields(before, changed) };
      await audit(tx, actor, { action: 'destination.updated', target: id, details });
      return after;
    });
  }

  async disable(dead: Destination, reason: string, unlessSentSince?: number): Promise<void> {
    const { org, id } = dead;
    if (unlessSentSince !== undefined) {
      const [latest] = await this.database.query<{ at: number }>(sql`
        SELECT updated_at AS at FROM rowcast_outbox
        WHERE destination_id = ${id} AND status = 'sent' ORDER BY id DESC LIMIT 1`);
      if (latest && latest.at >= unlessSentSince) return;
    }
    await this.database.write(org, async (tx) => {
      const current = await findDestination(tx, org, id);
      if (current?.disabledReason !== null || current.url !== dead.url) return;
      await save(tx, { ...current, disabledReason: reason });
      await tellAdmins(tx, current, reason);
      const hub = { org, id: null, name: 'outbox', address: null };
      const details = { name: current.name, reason };
      await audit(tx, hub, { action: 'destination.disabled', target: id, details });
    });
  }
}
