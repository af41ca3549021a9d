import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Subject } from 'rxjs';
import type { FeedPage, FeedRow, ResetReason } from '#domain';
import { ErrorLog } from '../platform/logging/error-log.js';
import { Settings } from '../platform/settings/settings.js';
import type { Audience } from './audience.js';
import { Backlog } from './backlog.js';
import { shownTo } from './guests.js';
import { Run, sizeOf } from './run.js';
import { Stretch } from './stretch.js';
import type { Subscriber } from './subscriber.js';
import { Turns } from './turns.js';

/** Rows that were written, each with the number of connections that it went to. */
export interface Sent {
  isLive: boolean;
  counts: [row: FeedRow, sockets: number][];
}

/** Between this many writes the event loop gets a turn, so that publishes keep arriving. */
export const WRITES_PER_TURN = 128;

/**
 * A write costs nearly as much for one row as for a hundred. So a broadcast gives this many turns
 * if it can, and the publishes that arrive in them share the next one's writes.
 */
const TURNS_PER_BROADCAST = 100;
const FEWEST_WRITES_PER_TURN = 8;
const REPLAYS_PER_TURN = 16;
const RETRY_MS = 1000;

/** The Router's hands: writes rows to those who are owed them, live or from where they fell behind. */
@Injectable()
export class Dispatcher {
  readonly sent$ = new Subject<Sent>();
  private readonly turns = new Turns(REPLAYS_PER_TURN);
  private catchingUp = 0;

  /** A write stops growing at this size, so that it cannot overshoot a connection's limit by much. */
  private readonly writeBytes: number;

  constructor(
    settings: Settings,
    private readonly backlog: Backlog,
    private readonly errorLog: ErrorLog,
  ) {
    this.writeBytes = settings.maxBufferedBytes / 4;
  }

  async broadcast(rows: FeedRow[], audiences: ReadonlyMap<string, Audience>): Promise<void> {
    let start = 0;
    let bytes = 0;
    for (const [index, row] of rows.entries()) {
      bytes += sizeOf(row);
      if (bytes < this.writeBytes && index < rows.length - 1) continue;
      await this.broadcastAtOnce(rows.slice(start, index + 1), audiences);
      start = index + 1;
      bytes = 0;
    }
  }

  /** Writes what was picked for it. Anything else that is said to a connection must come after this. */
  flush(subscriber: Subscriber, audience: Audience): void {
    const run = subscriber.pending;
    if (!run) return;
    subscriber.pending = null;
    if (!subscriber.isAttached) return;
    this.write(subscriber, run);
    if (subscriber.outlet.congested) this.rewind(subscriber, audience, this.backlog.head.id);
  }

  /** Takes it out of live delivery until it has read on from `id`. Replay and slow readers share this. */
  rewind(subscriber: Subscriber, audience: Audience, id: number): void {
    const wasLive = subscriber.behindAt === null;
    subscriber.behindAt = Math.min(subscriber.behindAt ?? id, id);
    if (wasLive) void this.catchUp(subscriber, audience);
  }

  /** Tells it that rows were lost, and moves it to the head. */
  skipToHead(subscriber: Subscriber, reason: ResetReason): void {
    const { id, cursor } = this.backlog.head;
    if (subscriber.behindAt !== null) subscriber.behindAt = id;
    subscriber.resumeFrom = cursor;
    subscriber.outlet.reset(reason, cursor);
  }

  private async broadcastAtOnce(
    rows: FeedRow[],
    audiences: ReadonlyMap<string, Audience>,
  ): Promise<void> {
    this.backlog.append(rows, this.catchingUp > 0);
    const empty = new Run();
    const picked: [Subscriber, Audience][] = [];
    const counts: Sent['counts'] = [];
    for (const stretch of Stretch.split(rows, audiences)) {
      const { audience, first, last } = stretch;
      let sockets = 0;
      for (const candidates of audience.candidatesFor(first)) {
        if (!candidates) continue;
        for (const subscriber of candidates) {
          if (subscriber.behindAt !== null || subscriber.pending?.endsWith(last)) continue;
          if (!subscriber.isOwed(first, audience.privateChannels)) continue;
          if (!subscriber.pending) {
            if (subscriber.outlet.congested) {
              this.rewind(subscriber, audience, first.id - 1);
              continue;
            }
            picked.push([subscriber, audience]);
          }
          subscriber.pending = stretch.addTo(subscriber.pending ?? empty, subscriber);
          sockets += 1;
        }
      }
      if (sockets > 0) for (const row of stretch.rows) counts.push([row, sockets]);
    }

    const share = Math.ceil(picked.length / TURNS_PER_BROADCAST);
    const writesPerTurn = Math.min(Math.max(share, FEWEST_WRITES_PER_TURN), WRITES_PER_TURN);
    let written = 0;
    for (const [subscriber, audience] of picked) {
      this.flush(subscriber, audience);
      if (++written % writesPerTurn === 0) await nextTurn();
    }
    if (counts.length > 0) this.sent$.next({ isLive: true, counts });
  }

  private async catchUp(subscriber: Subscriber, audience: Audience): Promise<void> {
    this.catchingUp += 1;
    audience.catchingUp += 1;
    while (subscriber.isAttached && subscriber.behindAt !== null) {
      try {
        if (subscriber.outlet.congested) await subscriber.outlet.drained();
        await this.advance(subscriber, audience, subscriber.behindAt);
      } catch (error) {
        this.errorLog.record(error, { task: 'replay' });
        await sleep(RETRY_MS, undefined, { ref: false });
      }
      subscriber.onAdvance?.();
    }
    audience.catchingUp -= 1;
    this.catchingUp -= 1;
  }

  private async advance(subscriber: Subscriber, audience: Audience, from: number): Promise<void> {
    const { org } = subscriber;
    const { generation } = this.backlog;
    const read = this.backlog.atHand(org, from)
      ? undefined
      : await this.backlog.read(org, from, audience.catchingUp === 1);
    await this.turns.take();
    // It may have left, been rewound or filled up while it waited.
    if (!subscriber.isAttached || subscriber.behindAt !== from || subscriber.outlet.congested)
      return;
    if (generation !== this.backlog.generation) return;
    const page = this.backlog.atHand(org, from) ?? read;
    if (page === null) this.skipToHead(subscriber, 'pruned');
    else if (page) this.sendFrom(page, from, subscriber, audience);
    if (subscriber.behindAt >= this.backlog.head.id) subscriber.behindAt = null;
  }

  private sendFrom(page: FeedPage, from: number, subscriber: Subscriber, audience: Audience): void {
    const counts: Sent['counts'] = [];
    let run = new Run();
    let bytes = 0;
    subscriber.behindAt = page.through;
    for (const row of page.rows) {
      if (row.id <= from || !subscriber.isOwed(row, audience.privateChannels)) continue;
      run = run.plus(shownTo(subscriber, row));
      counts.push([row, 1]);
      if ((bytes += sizeOf(row)) < this.writeBytes) continue;
      subscriber.behindAt = row.id;
      break;
    }
    if (counts.length === 0) return;
    this.write(subscriber, run);
    this.sent$.next({ isLive: false, counts });
  }

  /** One connection's failure must not cost the others their rows, nor make the feed repeat them. */
  private write(subscriber: Subscriber, run: Run): void {
    try {
      subscriber.outlet.send(run);
      if (run.last) subscriber.resumeFrom = run.last.cursor;
    } catch (error) {
      this.errorLog.record(error, { task: 'delivery' });
      void subscriber.outlet.close('restart');
    }
  }
}
