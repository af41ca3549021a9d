import { Injectable } from '@nestjs/common';
import {
  type AwaySettings,
  type DueRow,
  type Medium,
  type Notification,
  type Outcome,
  type Person,
  ReachStore,
  type Reader,
  reasonToSpare,
} from '#domain';
import { Clock } from '../clock.js';
import { LocalTime } from './local-time.js';

export interface Owed {
  is: 'owed';
  user: Reader;
  person: Person;
  notification: Notification;
  isCritical: boolean;
}

export const userOf = ({ org, userId }: DueRow): Reader => ({ org, id: userId ?? '' });

export const skipped = (reason: string): Outcome => ({ is: 'skipped', reason });

/** Decides, when a user's row is due, whether it is still owed and whether its time has come. */
@Injectable()
export class Gate {
  constructor(
    private readonly reach: ReachStore,
    private readonly clock: Clock,
  ) {}

  async check(row: DueRow, medium: Medium): Promise<Owed | Outcome> {
    const { notification } = row;
    const user = userOf(row);
    const found = notification && (await this.reach.standing(user, notification.id));
    if (!found) return skipped('The notification or the user is gone.');
    const { person, standing } = found;
    const reason = reasonToSpare(person, medium, notification, standing);
    if (reason) return skipped(reason);
    const until = row.createdAt + (medium === 'email' ? person.settings.email.unreadFor : 0);
    if (until > this.clock.now()) return { is: 'postponed', until };
    return {
      is: 'owed',
      user,
      person,
      notification,
      isCritical: notification.priority === 'critical',
    };
  }

  /** Null if the user may be disturbed now. */
  async duringQuietHours({ quietHours, timeZone }: AwaySettings): Promise<Outcome | null> {
    if (!quietHours) return null;
    const now = this.clock.now();
    const until = (await LocalTime.load()).outside(quietHours, now, timeZone);
    return until > now ? { is: 'postponed', until } : null;
  }
}
