import { Injectable } from '@nestjs/common';
import {
  type AwaySettings,
  AwayStore,
  type DueRow,
  type Outcome,
  rankOf,
  ReachStore,
  reasonItIsOff,
} from '#domain';
import { Links } from '../../../platform/http/links.js';
import { Clock } from '../clock.js';
import { Gate, skipped, userOf } from '../people/gate.js';
import { linked } from '../people/linked.js';
import { LocalTime } from '../people/local-time.js';
import { type Sender, Senders } from '../sending/sender.js';
import { digestLetter } from './letters.js';
import { MailLinks } from './mail-links.js';
import { Mailer } from './mailer.js';

/** How long critical notifications beyond MAX_MAILS_PER_HOUR are gathered. */
const CRITICAL_MS = 5 * 60_000;

/** When a digest that was opened at that time is due. With digests off, it holds an hour's excess. */
export async function digestTime(
  { email, timeZone }: AwaySettings,
  isCritical: boolean,
  openedAt: number,
): Promise<number> {
  if (isCritical) return openedAt + CRITICAL_MS;
  const time = await LocalTime.load();
  return email.digest === 'daily'
    ? time.nextDaily(openedAt, email.digestAt, timeZone)
    : time.nextHour(openedAt, timeZone);
}

@Injectable()
export class DigestSender implements Sender {
  readonly kind = 'digest';
  readonly concurrency = 4;

  constructor(
    private readonly mailer: Mailer,
    private readonly mailLinks: MailLinks,
    private readonly links: Links,
    private readonly gate: Gate,
    private readonly away: AwayStore,
    private readonly reach: ReachStore,
    private readonly clock: Clock,
    senders: Senders,
  ) {
    senders.add(this);
  }

  async send(row: DueRow): Promise<Outcome> {
    const user = userOf(row);
    const person = await this.away.find(user);
    if (!person) return skipped('The user is gone.');
    const reason = reasonItIsOff(person, 'email');
    if (reason) return skipped(reason);
    const { settings } = person;
    const wait = await this.wait(row, settings);
    if (wait) return wait;

    const { items, total } = await this.reach.closeDigest(
      user,
      row.id,
      rankOf(settings.email.minPriority),
    );
    if (total === 0) return skipped('Nothing in it is still unread.');
    const to = person.address ?? '';
    const unsubscribeUrl = await this.mailLinks.to('unsubscribe', {
      ...user,
      owner: 'user',
      address: to,
    });
    const urls = { inbox: this.links.to('/inbox'), unsubscribe: unsubscribeUrl };
    const letter = digestLetter(
      items.map((item) => linked(item, this.links)),
      total,
      urls,
    );
    const outcome = await this.mailer.send({ ...letter, id: row.id, to, unsubscribeUrl });
    if (outcome.is === 'sent') await this.reach.emptyDigest(user.org, row.id);
    return outcome;
  }

  private async wait(row: DueRow, settings: AwaySettings): Promise<Outcome | null> {
    const isCritical = row.payload === 'critical';
    const until = await digestTime(settings, isCritical, row.createdAt);
    if (until > this.clock.now()) return { is: 'postponed', until };
    return isCritical ? null : this.gate.duringQuietHours(settings);
  }
}
