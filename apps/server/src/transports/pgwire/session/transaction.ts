import { PgError } from '../pg-error.js';
import { detached, overAllowance, weightOf } from './allowance.js';

/** What a statement leaves for the commit to do. Channels are in their canonical form. */
export type Action =
  | { kind: 'listen'; channel: string; spelling: string }
  | { kind: 'unlisten'; channel: string | null }
  | { kind: 'notify'; channel: string; payload: string };

type Entry = Action | { kind: 'savepoint'; name: string };

/** A client's transaction: a log in memory, which touches the database only once it commits. */
export class Transaction {
  /** Outside a block it is `idle`, even while an implicit transaction has entries. */
  status: 'idle' | 'open' | 'failed' = 'idle';
  private log: Entry[] = [];
  private bytes = 0;
  private readonly notified = new Set<string>();

  constructor(private readonly limit: number) {}

  add(entry: Entry): void {
    // Identical notifies fold into the first.
    if (entry.kind === 'notify' && this.notified.has(identity(entry))) return;
    const weight = weigh(entry);
    if (this.bytes + weight > this.limit) throw overAllowance('the transaction', this.limit);
    this.bytes += weight;
    const copy = detached(entry);
    this.log.push(copy);
    if (copy.kind === 'notify') this.notified.add(identity(copy));
  }

  /** Forgets the savepoint and those after it, and keeps their work. */
  release(name: string): void {
    for (const entry of this.log.splice(this.find(name))) {
      if (entry.kind === 'savepoint') this.bytes -= weigh(entry);
      else this.log.push(entry);
    }
  }

  rollbackTo(name: string): void {
    for (const entry of this.log.splice(this.find(name) + 1)) {
      this.bytes -= weigh(entry);
      if (entry.kind === 'notify') this.notified.delete(identity(entry));
    }
    this.status = 'open';
  }

  /** Ends the transaction and gives its work, for the caller to commit or drop. */
  end(): Action[] {
    const actions = this.log.filter((entry) => entry.kind !== 'savepoint');
    this.status = 'idle';
    this.log = [];
    this.bytes = 0;
    this.notified.clear();
    return actions;
  }

  private find(name: string): number {
    const index = this.log.findLastIndex((it) => it.kind === 'savepoint' && it.name === name);
    if (index >= 0) return index;
    throw new PgError('invalid_savepoint_specification', `savepoint "${name}" does not exist`);
  }
}

function identity({ channel, payload }: { channel: string; payload: string }): string {
  return `${channel}\0${payload}`;
}

function weigh(entry: Entry): number {
  if (entry.kind === 'savepoint') return weightOf(entry.name);
  return weightOf(entry.channel ?? '', entry.kind === 'notify' ? entry.payload : '');
}
