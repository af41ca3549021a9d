import { setTimeout as sleep } from 'node:timers/promises';
import type { Claim, DueRow, Lane, Outcome, Settlement } from '#domain';
import { Alarm } from '../alarm.js';
import type { Judge } from './judge.js';
import type { Sender } from './sender.js';
import type { Shares } from './shares.js';

/** A dead replica's lanes pass to another after this long. */
export const CLAIM_MS = 5000;

/** How long an empty lane is kept, which spares steady traffic two writes for each message. */
const LINGER_MS = 1500;
const POLL_MS = 500;

/** Rows that were read longer ago are read again: they may have been withdrawn since. */
const FRESH_MS = 250;

/** Outcomes gather for this long and take the write lock once. A job's next step waits for its record. */
const GATHER_MS = { messages: 100, steps: 10 };
const MAX_UNRECORDED = 500;

/** A destination's Retry-After holds back its other rows too, for at most this long. */
const LONGEST_PAUSE_MS = 60_000;

/** When the replica stops, sends that take longer are left for another to repeat. */
const DRAIN_MS = 2000;

export interface LaneContext {
  judge: Judge;
  shares: Shares;
  stopping: AbortSignal;
  due(lane: Lane, taken: ReadonlySet<string>): Promise<DueRow[]>;
  record(lane: Lane, settlements: Settlement[]): Promise<void>;
  report(error: unknown): void;
}

/** Sends the due rows of one claimed lane, until it has none. */
export class LaneWorker {
  readonly alarm = new Alarm();

  /** The rows that were started, and whose outcome is not yet stored. */
  private readonly taken = new Set<string>();
  private readonly unrecorded: Settlement[] = [];
  private isRecording = false;
  private sending = 0;
  private pausedUntil = 0;
  private freshUntil = 0;
  private isClaimed = true;

  constructor(
    private readonly lane: Lane,
    private readonly sender: Sender,
    private readonly claim: Claim,
    private readonly context: LaneContext,
  ) {}

  private get isActive(): boolean {
    return this.isClaimed && !this.context.stopping.aborted;
  }

  private get hasRoom(): boolean {
    return (
      this.claim.isFresh &&
      performance.now() >= this.pausedUntil &&
      this.taken.size < MAX_UNRECORDED &&
      this.sending < this.sender.concurrency &&
      this.context.shares.hasRoom(this.lane.org, this.sending)
    );
  }

  async run(): Promise<void> {
    const renewals = setInterval(() => void this.renew(), CLAIM_MS / 4);
    for (let busyAt = performance.now(); this.isActive;) {
      const rows = this.hasRoom ? await this.readDue() : [];
      if (rows.length > 0) await this.startAll(rows);
      else await this.rest();
      const now = performance.now();
      if (rows.length > 0 || this.taken.size > 0 || now < this.pausedUntil) busyAt = now;
      else if (now - busyAt > LINGER_MS) break;
    }
    const deadline = performance.now() + DRAIN_MS;
    while (this.taken.size > 0 && performance.now() < deadline) await this.alarm.wait(POLL_MS);
    clearInterval(renewals);
    this.isClaimed = false;
    await this.claim.release();
  }

  private async renew(): Promise<void> {
    try {
      if (!(await this.claim.renew())) this.isClaimed = false;
    } catch (error) {
      this.context.report(error);
    }
  }

  private async readDue(): Promise<DueRow[]> {
    try {
      // A copy, since a row that is recorded during the read may still be read as pending.
      return await this.context.due(this.lane, new Set(this.taken));
    } catch (error) {
      this.context.report(error);
      return [];
    }
  }

  private rest(): Promise<boolean> {
    const pause = this.pausedUntil - performance.now();
    return this.alarm.wait(pause > 0 ? Math.min(pause, POLL_MS) : POLL_MS);
  }

  private async startAll(due: DueRow[]): Promise<void> {
    this.freshUntil = performance.now() + FRESH_MS;
    const rows = due.filter((row) => {
      const excused = this.context.judge.excuse(this.lane, row);
      if (excused) this.record([excused]);
      return !excused;
    });
    while (rows[0] && this.isActive && performance.now() < this.freshUntil) {
      if (!this.hasRoom) {
        await this.rest();
        continue;
      }
      const group: [DueRow, ...DueRow[]] = [rows[0]];
      for (rows.shift(); rows.length > 0 && this.sender.folds?.(group, rows[0]);)
        group.push(...rows.splice(0, 1));
      void this.send(group);
    }
  }

  private async send(group: [DueRow, ...DueRow[]]): Promise<void> {
    const { judge, shares } = this.context;
    const [row, ...folded] = group;
    for (const { id } of group) this.taken.add(id);
    shares.move(this.lane.org, this.sending, ++this.sending);
    const outcome = await judge.send(this.sender, row, folded);
    // The replica cut it short by stopping, which is no attempt that the receiver failed.
    if (!this.isClaimed && this.context.stopping.aborted) return;
    this.pauseAfter(outcome);
    this.record(await judge.conclude(group, outcome));
    // The rows in hand do not know that their destination is now disabled.
    if (outcome.is === 'failed' && outcome.isDead) this.freshUntil = 0;
    shares.move(this.lane.org, this.sending, --this.sending);
    this.alarm.ring();
  }

  private pauseAfter(outcome: Outcome): void {
    const isAsked = outcome.is === 'retry' && this.lane.destinationId !== null;
    const asked = Math.min(isAsked ? (outcome.afterMs ?? 0) : 0, LONGEST_PAUSE_MS);
    const pause = Math.max(asked, this.sender.intervalMs ?? 0);
    this.pausedUntil = Math.max(this.pausedUntil, performance.now() + pause);
  }

  private record(settlements: Settlement[]): void {
    for (const { row } of settlements) this.taken.add(row.id);
    this.unrecorded.push(...settlements);
    if (!this.isRecording) void this.recordAll();
  }

  /** It keeps trying, so that a database that is down causes no repeats. */
  private async recordAll(): Promise<void> {
    this.isRecording = true;
    while (this.unrecorded.length > 0) {
      await sleep(this.lane.destinationId === null ? GATHER_MS.steps : GATHER_MS.messages);
      const batch = this.unrecorded.slice();
      try {
        await this.context.record(this.lane, batch);
        this.unrecorded.splice(0, batch.length);
        for (const { row } of batch) this.taken.delete(row.id);
        this.alarm.ring();
      } catch (error) {
        this.context.report(error);
        if (!this.isClaimed) break;
        await sleep(POLL_MS);
      }
    }
    this.isRecording = false;
  }
}
