import { Injectable } from '@nestjs/common';
import {
  DestinationStore,
  type DueRow,
  failingSince,
  type Lane,
  type Outcome,
  reasonToSkip,
  settle,
  type Settlement,
} from '#domain';
import { ErrorLog } from '../../../platform/logging/error-log.js';
import { Clock } from '../clock.js';
import { OutboxSettings } from '../outbox-settings.js';
import type { Sender } from './sender.js';

/** What all kinds have in common: whether a destination's row is still owed, and what an outcome leads to. */
@Injectable()
export class Judge {
  constructor(
    private readonly destinations: DestinationStore,
    private readonly settings: OutboxSettings,
    private readonly clock: Clock,
    private readonly errorLog: ErrorLog,
  ) {}

  /** The row's next state, if it is not to be sent. */
  excuse(lane: Lane, row: DueRow): Settlement | null {
    if (lane.destinationId === null) return null;
    const { destination } = row;
    const reason = destination ? reasonToSkip(destination, row) : 'The destination was deleted.';
    if (reason) return this.settle(row, { is: 'skipped', reason });
    if (!destination?.disabledReason) return null;
    // Failed and not skipped, so that it can be retried by hand. No attempt was made.
    const failed = this.settle(row, { is: 'failed', reason: 'The destination is disabled.' });
    return { ...failed, attempts: row.attempts, history: row.history };
  }

  /** It never rejects. */
  async send(sender: Sender, row: DueRow, folded: DueRow[]): Promise<Outcome> {
    try {
      return await sender.send(row, folded);
    } catch (error) {
      this.errorLog.record(error, { task: 'outbox', kind: sender.kind });
      return { is: 'retry', reason: 'The hub met an error, which is in its log.' };
    }
  }

  /** Also disables a destination that has turned out to be dead. It never rejects. */
  async conclude(rows: [DueRow, ...DueRow[]], outcome: Outcome): Promise<Settlement[]> {
    const [row, ...folded] = rows;
    const first = this.settle(row, outcome);
    await this.disableIfDead(first, outcome).catch((error: unknown) =>
      this.errorLog.record(error, { task: 'outbox' }),
    );
    return [first, ...folded.map((it) => this.settle(it, { ...outcome, adds: [] }))];
  }

  private async disableIfDead(settlement: Settlement, outcome: Outcome): Promise<void> {
    const { destination } = settlement.row;
    if (!destination) return;
    if (outcome.is === 'failed' && outcome.isDead)
      return this.destinations.disable(destination, outcome.reason);
    const since = failingSince(settlement, this.clock.now());
    if (outcome.is !== 'retry' || since === null) return;
    const reason = `It has taken nothing for more than a day. ${outcome.reason}`;
    return this.destinations.disable(destination, reason, since);
  }

  private settle(row: DueRow, outcome: Outcome): Settlement {
    return settle(row, outcome, this.clock.now(), this.settings.retriesMs);
  }
}
