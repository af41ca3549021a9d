import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import {
  DAY_MS,
  type DueRow,
  type Medium,
  type NewOutboxRow,
  type Notification,
  type Outcome,
  PEOPLE_RULE,
  rankOf,
  type Reachable,
  ReachStore,
  reasonToSpare,
} from '#domain';
import { Clock } from '../clock.js';
import { Mailer } from '../email/mailer.js';
import { OutboxSettings } from '../outbox-settings.js';
import { type Plan, Planner, type PlanningRule } from '../planning/planner.js';
import { serviceOf } from '../push/push-services.js';
import { type Sender, Senders } from '../sending/sender.js';
import { skipped } from './gate.js';

const RECOUNT_MS = 5000;

/** While the org's outbox is full, a job looks again this often, and fails after that long. */
const FULL = { waitMs: 60_000, patienceMs: DAY_MS };

/** Plans one job for each notification. The job walks through the users, and adds their rows in steps. */
@Injectable()
export class PeopleRule implements PlanningRule, Sender {
  readonly name = PEOPLE_RULE;
  readonly kind = 'audience';
  readonly concurrency = 2;

  /** Each org's pending rows as last counted, and those added since. */
  private readonly backlogs = new LRUCache<string, { rows: number }>({
    max: 1000,
    ttl: RECOUNT_MS,
  });

  constructor(
    private readonly reach: ReachStore,
    private readonly mailer: Mailer,
    private readonly settings: OutboxSettings,
    private readonly clock: Clock,
    planner: Planner,
    senders: Senders,
  ) {
    planner.add(this);
    senders.add(this);
  }

  planFor(org: string): Promise<Plan> {
    const job = { org, kind: this.kind, isJob: true, dueAt: this.clock.now() };
    return Promise.resolve(({ event, seq, channel, notificationId, createdAt, rank }) => {
      if (event !== 'notification.created') return [];
      const lane = rank === rankOf('critical') ? 'critical' : undefined;
      return [{ ...job, lane, seq, channel, notificationId, createdAt }];
    });
  }

  async send(job: DueRow): Promise<Outcome> {
    const { org, notification, payload, createdAt } = job;
    if (notification?.status !== 'open') return skipped('It is no longer open.');
    const now = this.clock.now();
    const backlog = await this.backlogOf(org);
    const most = this.settings.maxPending * (notification.priority === 'critical' ? 2 : 1);
    if (backlog.rows >= most) {
      if (now - createdAt < FULL.patienceMs) return { is: 'postponed', until: now + FULL.waitMs };
      return {
        is: 'failed',
        reason: `More than ${most} messages were waiting for the org's users.`,
      };
    }
    const { people, next } = await this.reach.audience(org, notification, payload ?? '');
    const adds = people.flatMap((person) => this.rowsFor(person, job, notification));
    backlog.rows += adds.length;
    return next === null
      ? { is: 'sent', adds }
      : { is: 'postponed', until: now, payload: next, adds };
  }

  private async backlogOf(org: string): Promise<{ rows: number }> {
    let backlog = this.backlogs.get(org);
    if (!backlog) {
      backlog = { rows: await this.reach.countPending(org, 2 * this.settings.maxPending) };
      this.backlogs.set(org, backlog);
    }
    return backlog;
  }

  private rowsFor(person: Reachable, job: DueRow, notification: Notification): NewOutboxRow[] {
    // A sender is spared their own post to a channel. One addressed to themselves is a reminder.
    if (notification.sender?.id === person.id && notification.recipient === null) return [];
    const wants = (medium: Medium): boolean =>
      person.hadOn[medium] && !reasonToSpare(person, medium, notification, 'unread');
    const { org, seq, channel, notificationId, createdAt } = job;
    const row = { org, seq, channel, notificationId, createdAt, userId: person.id };
    const urgency = notification.priority === 'critical' ? 'critical' : '';
    const now = this.clock.now();

    const rows = (wants('push') ? person.subscriptions : []).map(
      ({ id, endpoint }): NewOutboxRow => {
        const lane = `${serviceOf(new URL(endpoint)) ?? new URL(endpoint).host} ${urgency}`;
        return { ...row, kind: 'push', lane, address: id, dueAt: now };
      },
    );
    if (this.mailer.settings && wants('email')) {
      const dueAt = Math.max(now, createdAt + person.settings.email.unreadFor);
      rows.push({ ...row, kind: 'email', lane: urgency, dueAt });
    }
    return rows;
  }
}
