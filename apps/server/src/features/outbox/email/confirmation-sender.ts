import { Injectable } from '@nestjs/common';
import { AwayStore, type DueRow, type Outcome } from '#domain';
import { skipped, userOf } from '../people/gate.js';
import { type Sender, Senders } from '../sending/sender.js';
import { confirmationLetter } from './letters.js';
import { MailLinks } from './mail-links.js';
import { Mailer } from './mailer.js';

@Injectable()
export class ConfirmationSender implements Sender {
  readonly kind = 'confirmation';
  readonly concurrency = 2;

  constructor(
    private readonly mailer: Mailer,
    private readonly mailLinks: MailLinks,
    private readonly away: AwayStore,
    senders: Senders,
  ) {
    senders.add(this);
  }

  async send(row: DueRow): Promise<Outcome> {
    const user = userOf(row);
    const { address, isConfirmed } = (await this.away.find(user)) ?? {};
    if (!address || isConfirmed) return skipped('There is nothing to confirm.');
    const url = await this.mailLinks.to('confirm', { ...user, owner: 'user', address });
    return this.mailer.send({ ...confirmationLetter(url), id: row.id, to: address });
  }
}
