import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Subject } from 'rxjs';
import { type Lane, OutboxStore, type Settlement } from '#domain';
import { ErrorLog } from '../../../platform/logging/error-log.js';
import { Alarm } from '../alarm.js';
import { Clock } from '../clock.js';
import { Judge } from './judge.js';
import { CLAIM_MS, type LaneContext, LaneWorker } from './lane-worker.js';
import { type Sender, Senders } from './sender.js';
import { Shares } from './shares.js';

/** While rows are due, whoever sends them: a replica may die, or write further rows. */
const LOOK_EVERY_MS = 500;

/** While rows wait, the clock is read this often, in case it is set. That costs no query. */
const TICK_MS = 5000;
const BREATH_MS = 10;

/** Claims the lanes that have due rows, and runs a worker for each. With no pending row it sleeps. */
@Injectable()
export class Courier implements OnApplicationBootstrap, OnModuleDestroy {
  readonly recorded$ = new Subject<Settlement[]>();

  /** As they were last seen. */
  lanes: Lane[] = [];

  private readonly alarm = new Alarm();
  private readonly stopping = new AbortController();
  private readonly runs = new Map<string, Promise<void>>();
  private readonly workers = new Map<string, LaneWorker>();
  private readonly context: LaneContext;
  private loop: Promise<void> | undefined;

  constructor(
    private readonly store: OutboxStore,
    private readonly senders: Senders,
    private readonly clock: Clock,
    judge: Judge,
    errorLog: ErrorLog,
  ) {
    this.context = {
      judge,
      shares: new Shares(),
      stopping: this.stopping.signal,
      due: (lane, taken) => store.due(lane, clock.now(), taken),
      record: async ({ org }, settlements) => {
        await store.record(org, settlements, clock.now());
        this.recorded$.next(settlements);
        if (settlements.some((it) => it.status === 'pending' || it.adds.length > 0)) this.wake();
      },
      report: (error) => errorLog.record(error, { task: 'outbox' }),
    };
  }

  onApplicationBootstrap(): void {
    this.loop = this.run();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    this.wake();
    for (const { alarm } of this.workers.values()) alarm.ring();
    await this.loop;
    await Promise.all(this.runs.values());
  }

  /** There may be new rows. */
  wake(): void {
    this.alarm.ring();
  }

  private async run(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      const startedAt = performance.now();
      const nextAt = await this.look().catch((error: unknown) => {
        this.context.report(error);
        return this.clock.now() + LOOK_EVERY_MS;
      });
      await sleep(Math.min(BREATH_MS + performance.now() - startedAt, LOOK_EVERY_MS));
      for (let hasRung = false; !hasRung && this.clock.now() < nextAt;) {
        const left = nextAt - this.clock.now();
        hasRung = await this.alarm.wait(left < Infinity ? Math.min(left, TICK_MS) : left);
      }
    }
  }

  /** Gives the time for the next look. */
  private async look(): Promise<number> {
    this.lanes = await this.store.lanes();
    const now = this.clock.now();
    let nextAt = Infinity;
    for (const lane of this.lanes) {
      // A kind that this version does not know is left for a replica that does.
      const sender = this.senders.find(lane.kind);
      if (!sender) continue;
      nextAt = Math.min(nextAt, lane.dueAt > now ? lane.dueAt : now + LOOK_EVERY_MS);
      if (lane.dueAt > now) continue;
      if (this.runs.has(lane.name)) this.workers.get(lane.name)?.alarm.ring();
      else this.runs.set(lane.name, this.work(lane, sender));
    }
    return nextAt;
  }

  private async work(lane: Lane, sender: Sender): Promise<void> {
    try {
      const claim = await this.store.claim(lane, CLAIM_MS);
      if (!claim) return;
      const worker = new LaneWorker(lane, sender, claim, this.context);
      this.workers.set(lane.name, worker);
      await worker.run();
    } catch (error) {
      this.context.report(error);
    } finally {
      this.workers.delete(lane.name);
      this.runs.delete(lane.name);
    }
  }
}
