import { Injectable } from '@nestjs/common';
import type { DueRow, Outcome } from '#domain';

/** One kind of outbox row. It decides when a row is due, outside any transaction. */
export interface Sender {
  /** One word. For a destination's rows it is the destination's type. */
  readonly kind: string;

  /** How many sends one lane may have under way. */
  readonly concurrency: number;

  /** The pause after each send of a lane. */
  readonly intervalMs?: number;

  /** Why this hub can have no destination of this kind, such as a setting that is missing. */
  readonly unavailable?: string;

  /** Whether `next` can go in the same message as `rows`. */
  folds?(rows: DueRow[], next: DueRow): boolean;

  /**
   * The outcome holds for the `folded` rows too. It may be called again for the same row, and must
   * end in bounded time. If it throws, the row is retried.
   */
  send(row: DueRow, folded: DueRow[]): Promise<Outcome>;
}

/** Each Sender adds itself, in its constructor. */
@Injectable()
export class Senders {
  private readonly byKind = new Map<string, Sender>();

  add(sender: Sender): void {
    this.byKind.set(sender.kind, sender);
  }

  find(kind: string): Sender | undefined {
    return this.byKind.get(kind);
  }
}
