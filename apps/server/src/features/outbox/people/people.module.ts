import { Module } from '@nestjs/common';
import { AwayStore, DestinationStore, ReachStore } from '#domain';
import { stores } from '../../../platform/stores.js';
import { ConfirmationSender } from '../email/confirmation-sender.js';
import { DigestSender } from '../email/digest-sender.js';
import { EmailSender } from '../email/email-sender.js';
import { MailLinksController } from '../email/mail-links.controller.js';
import { MailLinks } from '../email/mail-links.js';
import { Mailer } from '../email/mailer.js';
import { OutboxModule } from '../outbox.module.js';
import { PushSender } from '../push/push-sender.js';
import { PushController } from '../push/push.controller.js';
import { Vapid } from '../push/vapid.js';
import { AwayController } from './away.controller.js';
import { Gate } from './gate.js';
import { PeopleRule } from './people-rule.js';

@Module({
  imports: [stores(AwayStore, DestinationStore, ReachStore), OutboxModule],
  controllers: [AwayController, MailLinksController, PushController],
  providers: [
    PeopleRule,
    Gate,
    Mailer,
    MailLinks,
    EmailSender,
    DigestSender,
    ConfirmationSender,
    Vapid,
    PushSender,
  ],
})
export class PeopleModule {}
