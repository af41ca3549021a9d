import sql, { join, type Sql } from 'sql-template-tag';
import type {
  DigestContents,
  InboxStanding,
  Mailing,
  Medium,
  Notification,
  Person,
  Reachable,
  ReachStore,
  Reader,
} from '#domain';
import type { Connection } from '../connection.js';
import type { Database } from '../database.js';
import { limitTo } from '../lists.js';
import { asBit, unindexed } from '../notifications/audience.js';
import { hadOn, TURNS_ANY_ON } from './choices.js';
import { admit, gather, readDigest } from './digests.js';
import {
  DEFAULTS,
  JOIN_CHOICES,
  ofUser,
  PERSON_COLUMNS,
  personOf,
  type PersonRow,
} from './people.js';
import { JOIN_INBOX, standingOf } from './standing.js';

/** Their rows are written in one transaction, which publishers share. */
const USERS_PER_STEP = 100;

/** SQLite keeps the order of a CROSS JOIN, so the notification is looked up once. */
const facing = (org: string, notificationId: string, users: Sql): Sql => sql`
  FROM rowcast_notifications n CROSS JOIN rowcast_users u ${JOIN_INBOX} ${JOIN_CHOICES}
  WHERE n.id = ${notificationId} AND ${users} AND ${unindexed(sql`n.org = ${org} AND u.org = ${org}`)}`;

/** Unless the defaults turn a medium on, only those who did so themselves are looked at. */
async function candidates(db: Connection, org: string, after: string): Promise<string[]> {
  const byDefault = await db.query(
    sql`SELECT 1 FROM rowcast_away WHERE ${ofUser({ org, id: DEFAULTS })} AND ${TURNS_ANY_ON}`,
  );
  const all =
    byDefault.length > 0
      ? sql`SELECT id FROM rowcast_users WHERE org = ${org} AND id > ${after}`
      : sql`SELECT user_id AS id FROM rowcast_away WHERE org = ${org} AND user_id > ${after} AND ${TURNS_ANY_ON}`;
  const rows = await db.query<{ id: string }>(sql`${all} ORDER BY 1 ${limitTo(USERS_PER_STEP)}`);
  return rows.map(({ id }) => id);
}

async function reachableAmong(
  db: Connection,
  org: string,
  notificationId: string,
  ids: string[],
): Promise<Reachable[]> {
  if (ids.length === 0) return [];
  const rows = await db.query<PersonRow & Record<Medium, number> & { id: string }>(sql`
    SELECT u.id, ${PERSON_COLUMNS}, ${asBit(hadOn('email'))} AS email, ${asBit(hadOn('push'))} AS push
    ${facing(org, notificationId, sql`u.id IN (${join(ids)})`)} AND ${standingOf()} = 'unread'`);
  const subscriptions = await db.query<{ id: string; endpoint: string; userId: string }>(sql`
    SELECT id, endpoint, user_id AS "userId" FROM rowcast_push_subscriptions
    WHERE org = ${org} AND user_id IN (${join(ids)})`);
  return rows.map((row) => ({
    ...personOf(row),
    id: row.id,
    hadOn: { email: row.email === 1, push: row.push === 1 },
    subscriptions: subscriptions.filter(({ userId }) => userId === row.id),
  }));
}

export class SqlReachStore implements ReachStore {
  constructor(private readonly database: Database) {}

  audience(
    org: string,
    { id, recipient }: Notification,
    after: string,
  ): Promise<{ people: Reachable[]; next: string | null }> {
    return this.database.readFor(org, async (db) => {
      const ids = recipient === null ? await candidates(db, org, after) : [recipient];
      return {
        people: await reachableAmong(db, org, id, ids),
        next: ids[USERS_PER_STEP - 1] ?? null,
      };
    });
  }

  async countPending(org: string, most: number): Promise<number> {
    const [row] = await this.database.readFor(org, (db) =>
      db.query<{ found: number }>(sql`
        SELECT count(*) AS found FROM (
          SELECT 1 FROM rowcast_outbox
          WHERE org = ${org} AND status = 'pending' AND user_id IS NOT NULL ${limitTo(most)}) waiting`),
    );
    return row?.found ?? 0;
  }

  async standing(
    { org, id }: Reader,
    notificationId: string,
  ): Promise<{ person: Person; standing: InboxStanding } | null> {
    const [row] = await this.database.readFor(org, (db) =>
      db.query<PersonRow & { standing: InboxStanding }>(sql`
        SELECT ${PERSON_COLUMNS}, ${standingOf({ org, id })} AS standing ${facing(org, notificationId, sql`u.id = ${id}`)}`),
    );
    return row ? { person: personOf(row), standing: row.standing } : null;
  }

  admit(mailing: Mailing, most: number, now: number): Promise<boolean> {
    return this.database.write(mailing.user.org, (tx) => admit(tx, mailing, most, now));
  }

  gather(mailing: Mailing, now: number, dueAt: number): Promise<void> {
    return this.database.write(mailing.user.org, (tx) => gather(tx, mailing, now, dueAt));
  }

  async closeDigest(user: Reader, id: string, minRank: number): Promise<DigestContents> {
    await this.database.write(user.org, (tx) =>
      tx.query(sql`UPDATE rowcast_outbox SET key = NULL WHERE id = ${id} AND org = ${user.org}`),
    );
    return this.database.readFor(user.org, (db) => readDigest(db, user, id, minRank));
  }

  async emptyDigest(org: string, id: string): Promise<void> {
    await this.database.write(org, (tx) =>
      tx.query(sql`
        DELETE FROM rowcast_digest_items
        WHERE digest_id = (SELECT id FROM rowcast_outbox WHERE id = ${id} AND org = ${org})`),
    );
  }
}
