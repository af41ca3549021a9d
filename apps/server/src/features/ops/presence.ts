import type { PresenceChange } from '#domain';
import type { Audience } from '../../routing/audience.js';

/** Remembers whose connections the database knows of, so that only differences are written. */
export class Presence {
  private readonly stored = new Map<string, Map<string, number>>();

  /** The version at which each org was last found to match, which spares an idle one the comparison. */
  private readonly matched = new Map<string, number>();

  constructor(private readonly audiences: ReadonlyMap<string, Audience>) {}

  changes(): PresenceChange[] {
    return [...this.audiences].flatMap(([org, audience]) => {
      if (this.matched.get(org) === audience.version) return [];
      const changes = this.changesOf(org, audience);
      if (changes.length === 0) this.matched.set(org, audience.version);
      return changes;
    });
  }

  markStored(changes: PresenceChange[]): void {
    for (const { org, accountId, connections } of changes) {
      if (connections === 0) this.storedOf(org).delete(accountId);
      else this.storedOf(org).set(accountId, connections);
    }
  }

  private changesOf(org: string, { byAccount }: Audience): PresenceChange[] {
    const stored = this.storedOf(org);
    const changes: PresenceChange[] = [];
    for (const [accountId, { size }] of byAccount) {
      if (stored.get(accountId) !== size) changes.push({ org, accountId, connections: size });
    }
    for (const accountId of stored.keys()) {
      if (!byAccount.has(accountId)) changes.push({ org, accountId, connections: 0 });
    }
    return changes;
  }

  private storedOf(org: string): Map<string, number> {
    let stored = this.stored.get(org);
    if (!stored) this.stored.set(org, (stored = new Map<string, number>()));
    return stored;
  }
}
