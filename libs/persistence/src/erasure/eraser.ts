import { setTimeout as sleep } from 'node:timers/promises';
import sql from 'sql-template-tag';
import {
  type Actor,
  conflict,
  DEFAULT_ORG,
  type Eraser,
  newId,
  notFound,
  type Sighting,
} from '#domain';
import { audit } from '../accounts/audit-store.js';
import type { Connection } from '../connection.js';
import { type Database, UPKEEP } from '../database.js';
import { appendToFeed } from '../feed/append.js';
import { sight } from '../notifications/notification-store.js';
import { deleteDestination } from '../outbox/destination-store.js';
import { takeScheduled } from '../scheduled/rows.js';
import { CHANNEL_STAGES, closeChannel } from './channel.js';
import { type Erasure, isBeingErased, type Stage } from './erasure.js';
import { compactSearch } from './history.js';
import { deleteNotification, NOTIFICATION_STAGES } from './notification.js';
import { clearOutbox } from './outbox.js';
import { ORG_STAGES } from './org.js';

const STAGES: Record<Erasure['kind'], Stage[]> = {
  notification: NOTIFICATION_STAGES,
  channel: CHANNEL_STAGES,
  destination: [clearOutbox],
  org: ORG_STAGES,
};

/** How long a request works on its deletion. A small one is then complete when it returns. */
const PATIENCE_MS = 5000;

/** Lets other processes have the write lock between steps. */
const PAUSE_MS = 5;

const SELECT = sql`SELECT id, org, kind, target, since, through, stage, progress FROM rowcast_erasures`;

type Target = Pick<Erasure, 'org' | 'kind' | 'target'> &
  Partial<Pick<Erasure, 'since' | 'through'>>;

async function record(
  tx: Connection,
  { org, kind, target, since = 0, through }: Target,
): Promise<string> {
  const id = newId();
  await tx.query(sql`
    INSERT INTO rowcast_erasures (id, org, kind, target, since, through, stage, progress)
    VALUES (${id}, ${org}, ${kind}, ${target}, ${since}, ${through ?? sql`(SELECT max(id) FROM rowcast_feed)`}, 0, 0)`);
  await appendToFeed(tx, [{ org, kind: 'history.erased' }]);
  return id;
}

/** Nothing can be read any more, and a large search index takes long to rewrite. */
const isOnlyCompacting = ({ kind, stage, progress }: Erasure): boolean =>
  STAGES[kind][stage] === compactSearch && progress > 0;

export class SqlEraser implements Eraser {
  constructor(private readonly database: Database) {}

  notification(
    actor: Actor & { id: string },
    id: string,
    allow: (current: Sighting | null) => void,
  ): Promise<void> {
    const { org } = actor;
    return this.erase(org, async (tx) => {
      const waiting = await takeScheduled(tx, org, id);
      if (waiting) {
        allow(waiting);
        await audit(tx, actor, { action: 'notification.deleted', target: id });
        // It has no rows in the feed, but a receipt may hold its text.
        return record(tx, { org, kind: 'notification', target: id, through: 0 });
      }
      const current = await sight(tx, actor, id);
      allow(current);
      if (!current) throw notFound('notification');
      // Only one that was changed has further copies in the feed.
      const through = current.notification.updatedAt === null ? current.seq : undefined;
      const erasure = await record(tx, {
        org,
        kind: 'notification',
        target: id,
        since: current.seq,
        through,
      });
      await deleteNotification(tx, this.database.engine.search, org, current);
      await audit(tx, actor, { action: 'notification.deleted', target: id });
      return erasure;
    });
  }

  channel(actor: Actor, name: string): Promise<void> {
    const { org } = actor;
    return this.erase(org, async (tx) => {
      await closeChannel(tx, org, name);
      await audit(tx, actor, { action: 'channel.deleted', target: name });
      return record(tx, { org, kind: 'channel', target: name });
    });
  }

  destination(actor: Actor, id: string): Promise<void> {
    const { org } = actor;
    return this.erase(org, async (tx) => {
      await deleteDestination(tx, actor, id);
      return record(tx, { org, kind: 'destination', target: id });
    });
  }

  async org(actor: Actor, slug: string): Promise<void> {
    if (slug === DEFAULT_ORG)
      throw conflict(`The org "${slug}" operates the deployment, and cannot be deleted.`);
    return this.erase(actor.org, async (tx) => {
      const found = await tx.query(sql`
        SELECT 1 FROM rowcast_orgs WHERE slug = ${slug} AND NOT ${isBeingErased(slug, 'org', slug)}`);
      if (found.length === 0) throw notFound('org');
      await audit(tx, actor, { action: 'org.deleted', target: slug });
      return record(tx, { org: slug, kind: 'org', target: slug });
    });
  }

  /** A step of each in turn, so that a large deletion does not hold up a small one. */
  async resume(signal: AbortSignal): Promise<void> {
    for (let after = ''; !signal.aborted;) {
      const [next] = await this.database.query<Erasure>(
        sql`${SELECT} WHERE id > ${after} ORDER BY id LIMIT 1`,
      );
      if (next) await this.advance(next, UPKEEP);
      else if (after === '') return;
      after = next?.id ?? '';
      await sleep(PAUSE_MS);
    }
  }

  private async erase(
    onBehalfOf: string,
    start: (tx: Connection) => Promise<string>,
  ): Promise<void> {
    const id = await this.database.write(onBehalfOf, start);
    const deadline = performance.now() + PATIENCE_MS;
    try {
      while (performance.now() < deadline) {
        const [erasure] = await this.database.query<Erasure>(sql`${SELECT} WHERE id = ${id}`);
        if (!erasure || isOnlyCompacting(erasure)) return;
        await this.advance(erasure, onBehalfOf);
        await sleep(PAUSE_MS);
      }
    } catch {
      // The deletion stands. `resume` meets the same fault, if it lasts, and has it logged.
    }
  }

  private async advance(erasure: Erasure, onBehalfOf: string): Promise<void> {
    const { id, kind, stage, progress } = erasure;
    const findStep = STAGES[kind][stage];
    const step =
      findStep && (await this.database.readFor(onBehalfOf, async (db) => findStep(db, erasure)));
    await this.database.write(onBehalfOf, async (tx) => {
      const row = sql`id = ${id} AND stage = ${stage} AND progress = ${progress}`;
      // Another replica may have gone on, or finished, and the name may have a new owner by now.
      if ((await tx.query(sql`${SELECT} WHERE ${row}`)).length === 0) return;
      const reached = (await step?.(tx, this.database.engine)) ?? null;
      if (reached !== null) {
        await tx.query(sql`UPDATE rowcast_erasures SET progress = ${reached} WHERE ${row}`);
      } else if (stage + 1 < STAGES[kind].length) {
        await tx.query(
          sql`UPDATE rowcast_erasures SET stage = stage + 1, progress = 0 WHERE ${row}`,
        );
      } else {
        await tx.query(sql`DELETE FROM rowcast_erasures WHERE ${row}`);
      }
    });
  }
}
