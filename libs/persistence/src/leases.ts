import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import type { Connection } from './connection.js';
import { type Database, UPKEEP } from './database.js';

interface Holder {
  owner: string;
  renewals: number;
  durationMs: number;
}

/**
 * Gives named work to one process at a time. No wall clock takes part, so a wrong one cannot keep or
 * end a lease: it has expired once a rival has seen it go unrenewed for its whole duration.
 */
export class Leases {
  /** Others' leases as they were last seen, and since when they have looked so. */
  private readonly seen = new Map<string, Holder & { since: number }>();

  constructor(private readonly database: Database) {}

  /** Null while another has it. Keep asking: that is how an expiry is noticed, and it only reads. */
  async take(name: string, durationMs: number): Promise<Lease | null> {
    const [holder] = await this.database.query<Holder>(sql`
      SELECT owner, renewals, duration_ms AS "durationMs" FROM rowcast_leases WHERE name = ${name}`);
    if (holder && !this.hasExpired(name, holder)) return null;
    this.seen.delete(name);

    const [owner, askedAt] = [randomUUID(), performance.now()];
    const taken = await this.database.write(UPKEEP, (tx) =>
      tx.query(sql`
        INSERT INTO rowcast_leases (name, owner, renewals, duration_ms)
        VALUES (${name}, ${owner}, 0, ${Math.ceil(durationMs)})
        ON CONFLICT (name) DO UPDATE
        SET owner = excluded.owner, renewals = 0, duration_ms = excluded.duration_ms
        WHERE rowcast_leases.owner = ${holder?.owner ?? ''}
          AND rowcast_leases.renewals = ${holder?.renewals ?? 0}
        RETURNING name`),
    );
    return taken.length > 0 ? new Lease(this.database, name, owner, durationMs, askedAt) : null;
  }

  private hasExpired(name: string, holder: Holder): boolean {
    const seen = this.seen.get(name);
    if (seen?.owner === holder.owner && seen.renewals === holder.renewals) {
      return performance.now() - seen.since >= holder.durationMs;
    }
    this.seen.set(name, { ...holder, since: performance.now() });
    return false;
  }
}

/** One unbroken hold on a name. Once lost it stays lost, even if this process takes the name again. */
export class Lease {
  constructor(
    private readonly database: Database,
    private readonly name: string,
    private readonly owner: string,
    readonly durationMs: number,
    /** Taken before the write, so that the holder's count runs out before any rival's. */
    private renewedAt: number,
  ) {}

  /** Whether it is too early for anyone else to have taken it. Ask before each piece of work. */
  get isFresh(): boolean {
    return performance.now() - this.renewedAt < this.durationMs;
  }

  /** False if it is lost. One that has expired is renewed too, unless a rival has taken it. */
  async renew(): Promise<boolean> {
    const askedAt = performance.now();
    const renewed = await this.database.write(UPKEEP, (tx) =>
      tx.query(sql`
        UPDATE rowcast_leases SET renewals = renewals + 1
        WHERE name = ${this.name} AND owner = ${this.owner} RETURNING name`),
    );
    this.renewedAt = renewed.length > 0 ? askedAt : -Infinity;
    return renewed.length > 0;
  }

  /** The fence for a write: writers exclude each other, so what it finds holds until `tx` commits. */
  async isHeldIn(tx: Connection): Promise<boolean> {
    const held = await tx.query(
      sql`SELECT 1 FROM rowcast_leases WHERE name = ${this.name} AND owner = ${this.owner}`,
    );
    return held.length > 0;
  }

  /** Spares the next holder the wait. */
  async release(): Promise<void> {
    this.renewedAt = -Infinity;
    await this.database.write(UPKEEP, (tx) =>
      tx.query(sql`DELETE FROM rowcast_leases WHERE name = ${this.name} AND owner = ${this.owner}`),
    );
  }
}
