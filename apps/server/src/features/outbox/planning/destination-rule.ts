import { Injectable } from '@nestjs/common';
import {
  type Destination,
  DESTINATIONS_RULE,
  DestinationStore,
  hears,
  type NewOutboxRow,
  type Plannable,
} from '#domain';
import { Clock } from '../clock.js';
import { type Plan, Planner, type PlanningRule } from './planner.js';

/** Each address has a row of its own, so that a bad one holds up no other. */
function rowsFor(destination: Destination, source: Plannable, now: number): NewOutboxRow[] {
  const { id, org, type, to, unreadForMs } = destination;
  const { seq, event, channel, notificationId, createdAt } = source;
  const isNews = event === 'notification.created';
  const row: NewOutboxRow = {
    org,
    kind: type,
    destinationId: id,
    seq,
    event,
    channel,
    notificationId,
    createdAt,
    dueAt: isNews && unreadForMs > 0 ? createdAt + unreadForMs : now,
    // An event tells of one moment, which the stored notification does not keep.
    copiesFeedRow: !isNews,
  };
  return to.length > 0 ? to.map((address) => ({ ...row, address })) : [row];
}

@Injectable()
export class DestinationRule implements PlanningRule {
  readonly name = DESTINATIONS_RULE;

  constructor(
    private readonly destinations: DestinationStore,
    private readonly clock: Clock,
    planner: Planner,
  ) {
    planner.add(this);
  }

  async planFor(org: string): Promise<Plan> {
    const enabled = (await this.destinations.list({ org })).filter((it) => !it.disabledReason);
    const now = this.clock.now();
    return (row) =>
      enabled
        .filter((destination) => row.seq > destination.since && hears(destination, row))
        .flatMap((destination) => rowsFor(destination, row, now));
  }
}
