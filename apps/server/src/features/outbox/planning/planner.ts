import { setTimeout as sleep } from 'node:timers/promises';
import {
  Inject,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import type { Logger } from 'pino';
import {
  type RuleEnrolment,
  type NewOutboxRow,
  type Plannable,
  PLANNED_EVENTS,
  PlanStore,
} from '#domain';
import { ChangeFeed, type FeedBatch } from '#persistence';
import { ErrorLog } from '../../../platform/logging/error-log.js';
import { LOGGER } from '../../../platform/logging/logger.js';
import { Alarm } from '../alarm.js';
import { Courier } from '../sending/courier.js';
import { Overflow } from './overflow.js';

/** The rows that are owed for one feed row. For many, give one job that adds them in steps. */
export type Plan = (row: Plannable) => NewOutboxRow[];

export interface PlanningRule {
  /** It is asked only about the orgs that are enrolled under this name. */
  readonly name: string;

  /** Called for each step of the planner, outside any transaction, so it reads what holds now. */
  planFor(org: string): Promise<Plan>;
}

/** Few enough that publishers who share the transaction barely notice. */
const ROWS_PER_STEP = 250;

/** Between steps, so that a stream of publishes shares them. One that planned nothing waits longer. */
const PAUSE_MS = { more: 2, planned: 50, nothing: 100, failed: 1000 };

/** How often the cursor is moved past other orgs' rows, so that it does not hold back pruning. */
const CATCH_UP_MS = 5000;

/** Turns feed rows into outbox rows. Every replica tries, and the stored cursor lets one succeed. */
@Injectable()
export class Planner implements OnApplicationBootstrap, OnModuleDestroy {
  /** How many feed rows were left after its last step. */
  behind = 0;

  private readonly rules = new Map<string, PlanningRule>();
  private readonly alarm = new Alarm();
  private enrolled = new Set<string>();
  private hasFeedMoved = false;
  private isStopping = false;
  private loop: Promise<void> | undefined;

  constructor(
    private readonly store: PlanStore,
    private readonly feed: ChangeFeed,
    private readonly courier: Courier,
    private readonly overflow: Overflow,
    private readonly errorLog: ErrorLog,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  /** Each rule adds itself, in its constructor. */
  add(rule: PlanningRule): void {
    this.rules.set(rule.name, rule);
  }

  onApplicationBootstrap(): void {
    this.feed.batches$.subscribe((batch) => this.notice(batch));
    this.loop = this.run();
  }

  async onModuleDestroy(): Promise<void> {
    this.isStopping = true;
    this.alarm.ring();
    await this.loop;
  }

  private notice({ rows, lost }: FeedBatch): void {
    this.hasFeedMoved = true;
    const matters = rows.some(
      ({ kind, org }) =>
        kind === 'outbox.changed' || (this.enrolled.has(org) && kind in PLANNED_EVENTS),
    );
    if (matters || lost) this.alarm.ring();
  }

  private async run(): Promise<void> {
    while (!this.isStopping) {
      this.hasFeedMoved = false;
      const result = await this.step().catch((error: unknown) => {
        this.errorLog.record(error, { task: 'planner' });
        return 'failed' as const;
      });
      // Even if another replica did the planning, this one may hold the lane, or outlive the other.
      this.courier.wake();
      await sleep(PAUSE_MS[result]);
      if (result === 'planned' || result === 'nothing') await this.idle();
    }
  }

  private async idle(): Promise<void> {
    const patienceMs = this.enrolled.size > 0 ? CATCH_UP_MS : Infinity;
    while (!(await this.alarm.wait(patienceMs)) && !this.hasFeedMoved);
  }

  private async step(): Promise<keyof typeof PAUSE_MS> {
    const page = await this.store.unplanned();
    // Read after the page, so that they are no older than any of its rows.
    const enrolments = await this.store.enrolments();
    const known = this.enrolled;
    this.enrolled = new Set(enrolments.map(({ org }) => org));
    // The rows of a newly enrolled org have rung no alarm so far.
    if (enrolments.some(({ org }) => !known.has(org))) this.alarm.ring();
    this.behind = page ? page.head - page.after : 0;
    if (!page) return 'planned';

    const plans = new Map<string, Plan[]>();
    const rows: NewOutboxRow[] = [];
    let { through } = page;
    for (const row of page.rows) {
      const own = plans.get(row.org) ?? (await this.plansFor(row.org, enrolments));
      plans.set(row.org, own);
      if (rows.push(...own.flatMap((plan) => plan(row))) < ROWS_PER_STEP) continue;
      through = row.seq;
      break;
    }
    await this.store.commit(page.after, through, rows);
    if (page.wasPruned)
      this.logger.warn('Feed rows were pruned before the outbox had planned them');
    this.behind = page.head - through;
    await this.overflow.check(rows);
    if (this.behind > 0) return 'more';
    return rows.length === 0 && page.rows.length > 0 ? 'nothing' : 'planned';
  }

  private plansFor(org: string, enrolments: RuleEnrolment[]): Promise<Plan[]> {
    const rules = enrolments.flatMap((it) =>
      it.org === org ? (this.rules.get(it.rule) ?? []) : [],
    );
    return Promise.all(rules.map((rule) => rule.planFor(org)));
  }
}
