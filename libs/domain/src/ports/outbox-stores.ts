import type { Actor, Asker } from '../accounts.js';
import type { Destination, DestinationSettings } from '../destination.js';
import type {
  DueRow,
  NewOutboxRow,
  OutboxEntry,
  OutboxStatus,
  Plannable,
  Settlement,
} from '../outbox.js';
import type { Page, Paging } from './paging.js';

export abstract class DestinationStore {
  /** All of the org's, newest first. */
  abstract list(asker: Asker): Promise<Destination[]>;

  abstract get(asker: Asker, id: string): Promise<Destination>;

  abstract create(
    actor: Actor,
    settings: DestinationSettings,
    secret: string,
  ): Promise<Destination>;

  /** One that is enabled again hears what is committed from then on. */
  abstract update(
    actor: Actor,
    id: string,
    change: (current: Destination) => Destination,
  ): Promise<Destination>;

  /** Tells the org's admins. It does nothing if its URL has changed, or it took a message since `unlessSentSince`. */
  abstract disable(
    destination: Destination,
    reason: string,
    unlessSentSince?: number,
  ): Promise<void>;
}

/** The rows of enrolled orgs with feed ids in (after, through]. */
export interface Unplanned {
  after: number;
  through: number;
  rows: Plannable[];
  /** The id of the newest row. */
  head: number;
  /** Pruning could wait no longer, and took rows that were never planned. */
  wasPruned: boolean;
}

/** An org that a planning rule has work for. */
export interface RuleEnrolment {
  org: string;
  rule: string;
}

export abstract class PlanStore {
  abstract enrolments(): Promise<RuleEnrolment[]>;

  /** Null if no org is enrolled, or all is planned. */
  abstract unplanned(): Promise<Unplanned | null>;

  /** Adds the rows and moves the cursor, unless another replica has moved it from `after`. */
  abstract commit(after: number, through: number, rows: NewOutboxRow[]): Promise<void>;
}

/** The pending rows of one destination, or an org's other rows of one kind. */
export interface Lane {
  name: string;
  org: string;
  kind: string;
  destinationId: string | null;
  /** Of its earliest row. */
  dueAt: number;
}

/** The right to send a lane's rows, which one replica has at a time. */
export interface Claim {
  readonly isFresh: boolean;
  /** False if it is lost. */
  renew(): Promise<boolean>;
  release(): Promise<void>;
}

export interface OutboxFilter {
  destination?: string;
  notification?: string;
  status?: OutboxStatus[];
}

export abstract class OutboxStore {
  abstract lanes(): Promise<Lane[]>;

  /** Null while another replica has it. Keep asking: that is how a dead one is noticed. */
  abstract claim(lane: Lane, durationMs: number): Promise<Claim | null>;

  /** The lane's next rows, earliest first, but for those that are `taken`. */
  abstract due(lane: Lane, now: number, taken: ReadonlySet<string>): Promise<DueRow[]>;

  /** A row that was changed or deleted since it was read is left alone. */
  abstract record(org: string, settlements: Settlement[], now: number): Promise<void>;

  /** Counts no further than `most`. */
  abstract countPending(destinationId: string, most: number): Promise<number>;

  abstract list(asker: Asker, filter: OutboxFilter, paging: Paging): Promise<Page<OutboxEntry>>;

  /** Makes a failed or waiting row due now. A failed one gets all its retries again. */
  abstract retry(actor: Actor, id: string, now: number): Promise<OutboxEntry>;
}
