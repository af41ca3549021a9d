import { Injectable } from '@nestjs/common';
import {
  type Destination,
  type DueRow,
  type Notification,
  type Outcome,
  ReachStore,
} from '#domain';
import { Links } from '../../../platform/http/links.js';
import { Clock } from '../clock.js';
import { Gate, skipped } from '../people/gate.js';
import { linked } from '../people/linked.js';
import { ReceiverLimit } from '../people/receiver-limit.js';
import { titleOf } from '../senders/chat.js';
import { subjectOf } from '../senders/subject.js';
import { type Sender, Senders } from '../sending/sender.js';
import { digestTime } from './digest-sender.js';
import { notificationLetter } from './letters.js';
import { type Mailbox, MailLinks } from './mail-links.js';
import { Mailer, NO_MAIL_SERVER } from './mailer.js';

/** Mails one notification, to a user or to one address of a destination. */
@Injectable()
export class EmailSender implements Sender {
  readonly kind = 'email';
  readonly concurrency = 4;
  readonly unavailable = this.mailer.settings ? undefined : NO_MAIL_SERVER;
  private readonly limit = new ReceiverLimit(this.concurrency / 2, this.clock);

  constructor(
    private readonly mailer: Mailer,
    private readonly mailLinks: MailLinks,
    private readonly links: Links,
    private readonly gate: Gate,
    private readonly reach: ReachStore,
    private readonly clock: Clock,
    senders: Senders,
  ) {
    senders.add(this);
  }

  send(row: DueRow): Promise<Outcome> {
    return row.destination ? this.toDestination(row, row.destination) : this.toUser(row);
  }

  private async toDestination(row: DueRow, { org, id, to }: Destination): Promise<Outcome> {
    const { address } = row;
    if (address === null || !to.includes(address))
      return skipped('The destination no longer has this address.');
    const subject = { ...subjectOf(row), title: titleOf(row) };
    return this.mail(row, subject, { org, owner: 'destination', id, address });
  }

  private async toUser(row: DueRow): Promise<Outcome> {
    const owed = await this.gate.check(row, 'email');
    if (owed.is !== 'owed') return owed;
    const { user, person, notification, isCritical } = owed;
    const { settings, address } = person;
    const mailing = { user, rowId: row.id, seq: row.seq, isCritical };
    const now = this.clock.now();

    if (isCritical || settings.email.digest === 'off') {
      const wait = isCritical ? null : await this.gate.duringQuietHours(settings);
      if (wait) return wait;
      if (await this.reach.admit(mailing, this.mailer.settings?.maxPerHour ?? Infinity, now))
        return this.mail(row, notification, { ...user, owner: 'user', address: address ?? '' });
    }
    await this.reach.gather(mailing, now, await digestTime(settings, isCritical, now));
    return skipped('It goes in a digest.');
  }

  private mail({ id }: DueRow, notification: Notification, mailbox: Mailbox): Promise<Outcome> {
    return this.limit.run(`${mailbox.id} ${mailbox.address}`, async () => {
      const unsubscribeUrl = await this.mailLinks.to('unsubscribe', mailbox);
      const letter = notificationLetter(linked(notification, this.links), unsubscribeUrl);
      return this.mailer.send({ ...letter, id, to: mailbox.address, unsubscribeUrl });
    });
  }
}
