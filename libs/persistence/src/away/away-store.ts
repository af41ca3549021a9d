import sql, { empty, join } from 'sql-template-tag';
import {
  type Actor,
  type AwayChoices,
  type AwayStore,
  MAX_PUSH_SUBSCRIPTIONS,
  newId,
  type Person,
  type PushSubscription,
  type Reader,
  unauthorized,
} from '#domain';
import { audit } from '../accounts/audit-store.js';
import type { Connection } from '../connection.js';
import { type Database, UPKEEP } from '../database.js';
import { SettingEntity } from '../entities.js';
import { limitTo } from '../lists.js';
import { unindexed } from '../notifications/audience.js';
import { announceOutbox } from '../outbox/add.js';
import { saveChoices } from './choices.js';
import { requestConfirmation } from './confirmations.js';
import { choicesOf, DEFAULTS, findPerson, ofUser } from './people.js';

const ROWS_PER_STEP = 250;

async function requireUser(tx: Connection, user: Reader): Promise<void> {
  if (!(await findPerson(tx, user))) throw unauthorized('This user was removed.');
}

export class SqlAwayStore implements AwayStore {
  constructor(private readonly database: Database) {}

  find(user: Reader): Promise<Person | null> {
    return this.database.read((db) => findPerson(db, user));
  }

  async replace(user: Reader, choices: AwayChoices): Promise<void> {
    await this.database.write(user.org, async (tx) => {
      await requireUser(tx, user);
      await saveChoices(tx, user, choices);
    });
    await this.reconsider(user.org, user.id);
  }

  async defaults(org: string): Promise<AwayChoices> {
    const [row] = await this.database.query<{ choices: string }>(
      sql`SELECT choices FROM rowcast_away WHERE ${ofUser({ org, id: DEFAULTS })}`,
    );
    return choicesOf(row?.choices);
  }

  async replaceDefaults(actor: Actor, choices: AwayChoices): Promise<void> {
    const { org } = actor;
    await this.database.write(org, async (tx) => {
      await saveChoices(tx, { org, id: DEFAULTS }, choices);
      await audit(tx, actor, { action: 'org.away_updated', target: org, details: { ...choices } });
    });
    await this.reconsider(org);
  }

  stopMail(user: Reader, address: string): Promise<void> {
    return this.database.write(user.org, async (tx) => {
      const person = await findPerson(tx, user);
      if (person?.address !== address || person.own.email?.enabled === false) return;
      await saveChoices(tx, user, {
        ...person.own,
        email: { ...person.own.email, enabled: false },
      });
    });
  }

  requestConfirmation(user: Reader, now: number): Promise<void> {
    return this.database.write(user.org, (tx) => requestConfirmation(tx, user, now));
  }

  async confirm(user: Reader, address: string): Promise<void> {
    await this.database.write(user.org, (tx) =>
      tx.query(sql`DELETE FROM rowcast_unconfirmed WHERE ${ofUser(user)} AND address = ${address}`),
    );
  }

  /** A browser belongs to the user who subscribed it last, and gets none of an earlier one's rows. */
  subscribe(user: Reader, { endpoint, p256dh, auth }: PushSubscription): Promise<void> {
    return this.database.write(user.org, async (tx) => {
      await requireUser(tx, user);
      await tx.query(sql`
        INSERT INTO rowcast_push_subscriptions (org, endpoint, id, user_id, p256dh, auth, renewed_at)
        VALUES (${user.org}, ${endpoint}, ${newId()}, ${user.id}, ${p256dh}, ${auth}, ${Date.now()})
        ON CONFLICT (org, endpoint) DO UPDATE SET user_id = excluded.user_id,
          p256dh = excluded.p256dh, auth = excluded.auth, renewed_at = excluded.renewed_at`);
      const others = sql`rowcast_push_subscriptions WHERE ${ofUser(user)} AND endpoint <> ${endpoint}`;
      await tx.query(sql`
        DELETE FROM ${others} AND id NOT IN (
          SELECT id FROM ${others} ORDER BY renewed_at DESC ${limitTo(MAX_PUSH_SUBSCRIPTIONS - 1)})`);
    });
  }

  async unsubscribe(user: Reader, endpoint: string): Promise<void> {
    await this.database.write(user.org, (tx) =>
      tx.query(
        sql`DELETE FROM rowcast_push_subscriptions WHERE ${ofUser(user)} AND endpoint = ${endpoint}`,
      ),
    );
  }

  async subscription(user: Reader, id: string): Promise<PushSubscription | null> {
    const [row] = await this.database.query<PushSubscription>(sql`
      SELECT endpoint, p256dh, auth FROM rowcast_push_subscriptions WHERE ${ofUser(user)} AND id = ${id}`);
    return row ?? null;
  }

  async secret(name: string, make: () => string): Promise<string> {
    const find = async ({ manager }: Connection): Promise<string | undefined> =>
      (await manager.findOneBy(SettingEntity, { name }))?.value;
    return (
      (await this.database.read(find)) ??
      this.database.write(UPKEEP, async (tx) => {
        const value = (await find(tx)) ?? make();
        await tx.manager.upsert(SettingEntity, { name, value }, ['name']);
        return value;
      })
    );
  }

  /** Makes the rows that wait for a time of the old settings due, and their Senders decide anew. */
  private async reconsider(org: string, userId?: string): Promise<void> {
    const now = Date.now();
    const isWaiting = sql`
      org = ${org} AND status = 'pending' AND attempts = 0 AND due_at > ${now}
      AND user_id IS NOT NULL AND kind IN ('email', 'push', 'digest')`;
    // One user's rows are found by their own index, and not by walking the org's in order.
    const key = userId ? sql`id || ''` : sql`id`;
    const next = (after: string): Promise<{ id: string }[]> =>
      this.database.readFor(org, (db) =>
        db.query(sql`
          SELECT id FROM rowcast_outbox WHERE ${isWaiting} ${userId ? sql`AND user_id = ${userId}` : empty}
            AND ${key} > ${after} ORDER BY ${key} ${limitTo(ROWS_PER_STEP)}`),
      );
    for (let after = ''; ;) {
      const chunk = await next(after);
      if (chunk.length === 0) return;
      after = chunk.at(-1)?.id ?? after;
      const step = async (tx: Connection): Promise<void> => {
        await tx.query(sql`
          UPDATE rowcast_outbox SET due_at = ${now}
          WHERE id IN (${join(chunk.map(({ id }) => id))}) AND ${unindexed(isWaiting)}`);
        await announceOutbox(tx, org);
      };
      await this.database.write(org, step, chunk.length);
    }
  }
}
