import { Injectable } from '@nestjs/common';
import {
  type DueRow,
  InboxStore,
  type Outcome,
  SCHEDULED_KIND,
  ScheduleStore,
  SNOOZE_KIND,
} from '#domain';
import { type Sender, Senders } from '../outbox/sending/sender.js';

/** The Writer keeps them in order, and commits those that wait together. */
const WRITES_AT_ONCE = 32;

@Injectable()
export class ScheduledSender implements Sender {
  readonly kind = SCHEDULED_KIND;
  readonly concurrency = WRITES_AT_ONCE;

  constructor(
    private readonly scheduled: ScheduleStore,
    senders: Senders,
  ) {
    senders.add(this);
  }

  async send({ org, id }: DueRow): Promise<Outcome> {
    const reason = await this.scheduled.publish(org, id);
    return reason === null ? { is: 'sent' } : { is: 'failed', reason };
  }
}

@Injectable()
export class SnoozeSender implements Sender {
  readonly kind = SNOOZE_KIND;
  readonly concurrency = WRITES_AT_ONCE;

  constructor(
    private readonly inbox: InboxStore,
    senders: Senders,
  ) {
    senders.add(this);
  }

  async send({ org, userId, seq, dueAt }: DueRow): Promise<Outcome> {
    if (userId) await this.inbox.wake({ org, id: userId }, seq, dueAt);
    return { is: 'sent' };
  }
}
