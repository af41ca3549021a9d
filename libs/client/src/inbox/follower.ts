import { asRowcastError, type RowcastError } from '../error.js';
import type { EventFrame, NotificationFrame } from '../frames.js';
import { backoff, type Timer, type Timing } from '../timing.js';
import { rowOf } from './ledger.js';
import { type ReadSnapshot, Replica, type Wanted } from './replica.js';

type Row = NotificationFrame | EventFrame;

const MIN_GAP_MS = 250;
/** Retention removes old notifications without an event. */
const MAX_AGE_MS = 3_600_000;
const MAX_ROWS_DURING_LOAD = 10_000;

function applyTo({ ledger }: Replica, row: Row): void {
  if (row.type === 'notification') ledger.arrive(row.data, row.cursor);
  else ledger.change(row);
}

/** Whether it is one user's own doing, and so cannot send many inboxes to the hub at once. */
function isOwn(row: EventFrame): boolean {
  if (row.kind !== 'bulk.updated') return !/updated|answered|unsnoozed/.test(row.kind);
  return !/delete|access/.test((row.data as { action: string }).action);
}

/** Keeps a replica equal to the hub's inbox: applies rows to it, and loads anew when it must. */
export class Follower {
  replica: Replica | undefined;
  error: RowcastError | undefined;

  /** Set while a load is under way: the rows that its snapshot may be too old to include. */
  #rowsDuringLoad: Row[] | undefined;
  #isStale = true;
  #isUrgent = true;
  #isStopped = false;
  #failures = 0;
  /** The rows up to here are not heard, so a snapshot must include them. */
  #heardAfter = 0;
  #loadedAt = -Infinity;
  #dueAt = Infinity;
  #timer: Timer | undefined;
  #expiry: Timer | undefined;

  constructor(
    private readonly read: ReadSnapshot,
    private readonly wanted: () => Wanted,
    private readonly timing: Timing,
    private readonly onLoad: () => void,
  ) {}

  /** The subscription has started, after this cursor. */
  hearAfter(cursor: string): void {
    this.#heardAfter = rowOf(cursor);
    this.check(true);
  }

  hear(row: Row): void {
    if (this.replica) applyTo(this.replica, row);
    if ((this.#rowsDuringLoad?.push(row) ?? 0) > MAX_ROWS_DURING_LOAD) {
      this.#rowsDuringLoad = [];
      this.#isStale = true;
    }
    if (row.type !== 'notification') this.check(isOwn(row));
    // An arrival leaves no list short, so the lists need not be walked.
    else if (this.#isStale || this.replica?.isOvergrown) this.check(false);
  }

  /** Rows were lost, and ids may have started over. */
  reset(): void {
    this.#heardAfter = 0;
    this.#rowsDuringLoad &&= [];
    this.reload(false);
  }

  reload(isUrgent: boolean): void {
    this.#isStale = true;
    this.check(isUrgent);
  }

  /** Plans a load if one is needed. Unless a user is waiting for it, it comes at a random moment. */
  check(isUrgent: boolean): void {
    if (this.#isStopped) return;
    if (this.#rowsDuringLoad) {
      this.#isUrgent ||= isUrgent;
    } else if (this.#needsLoad()) {
      if (isUrgent) this.#loadIn(0);
      else if (this.#dueAt === Infinity) this.#loadIn(Math.random() * this.timing.reloadSpreadMs);
    }
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    clearTimeout(this.#expiry);
  }

  #needsLoad(): boolean {
    const { replica } = this;
    const wanted = this.wanted();
    replica?.trim(wanted);
    if (!replica || replica.ledger.startsAt < this.#heardAfter) return true;
    return this.#isStale || !replica.covers(wanted);
  }

  #loadIn(ms: number): void {
    const now = performance.now();
    const dueAt = Math.max(now + ms, this.#loadedAt + MIN_GAP_MS);
    if (dueAt >= this.#dueAt) return;
    this.#dueAt = dueAt;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#load(), dueAt - now);
  }

  async #load(): Promise<void> {
    this.#dueAt = Infinity;
    this.#isStale = this.#isUrgent = false;
    this.#rowsDuringLoad = [];
    const outcome = await Replica.load(this.read, this.wanted()).catch(asRowcastError);
    if (this.#isStopped) return;
    const rows = this.#rowsDuringLoad;
    this.#rowsDuringLoad = undefined;
    this.#loadedAt = performance.now();
    if (outcome instanceof Replica) this.#adopt(outcome, rows);
    else this.#retry(outcome);
    this.onLoad();
  }

  #adopt(replica: Replica, rows: Row[]): void {
    for (const row of rows) applyTo(replica, row);
    [this.replica, this.error, this.#failures] = [replica, undefined, 0];
    clearTimeout(this.#expiry);
    this.#expiry = setTimeout(() => this.reload(false), MAX_AGE_MS * (1 - Math.random() / 4));
    this.check(this.#isUrgent);
  }

  #retry(error: RowcastError): void {
    this.error = error;
    this.#isStale = true;
    // A refusal stands until the next row or connection.
    if (error.status >= 400 && error.status < 500 && !error.retryable) return;
    this.#loadIn((error.retryAfterMs ?? 0) + backoff(this.#failures++, this.timing));
  }
}
