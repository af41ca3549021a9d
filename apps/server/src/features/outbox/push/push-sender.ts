import { Injectable } from '@nestjs/common';
import { AwayStore, type DueRow, type Outcome } from '#domain';
import { Links } from '../../../platform/http/links.js';
import { Clock } from '../clock.js';
import { Outbound } from '../http/outbound.js';
import { OutboxSettings } from '../outbox-settings.js';
import { Gate, type Owed, skipped } from '../people/gate.js';
import { ReceiverLimit } from '../people/receiver-limit.js';
import { type Sender, Senders } from '../sending/sender.js';
import { encrypt, pushMessage } from './push-message.js';
import { isPushEndpoint } from './push-services.js';
import { Vapid } from './vapid.js';

/** Pushes one notification to one browser. The row's `address` is the id of the subscription. */
@Injectable()
export class PushSender implements Sender {
  readonly kind = 'push';
  readonly concurrency = 32;
  private readonly limit = new ReceiverLimit(this.concurrency / 4, this.clock);

  constructor(
    private readonly gate: Gate,
    private readonly away: AwayStore,
    private readonly vapid: Vapid,
    private readonly outbound: Outbound,
    private readonly links: Links,
    private readonly settings: OutboxSettings,
    private readonly clock: Clock,
    senders: Senders,
  ) {
    senders.add(this);
  }

  send(row: DueRow): Promise<Outcome> {
    const subscriptionId = row.address ?? '';
    return this.limit.run(subscriptionId, async () => {
      const owed = await this.gate.check(row, 'push');
      if (owed.is !== 'owed') return owed;
      const wait = owed.isCritical ? null : await this.gate.duringQuietHours(owed.person.settings);
      return wait ?? this.push(owed, subscriptionId);
    });
  }

  private async push({ user, notification }: Owed, subscriptionId: string): Promise<Outcome> {
    const subscription = await this.away.subscription(user, subscriptionId);
    if (!subscription) return skipped('The browser is no longer subscribed.');
    const { endpoint } = subscription;
    if (!isPushEndpoint(endpoint, this.settings.allow))
      return { is: 'failed', reason: 'OUTBOUND_ALLOW no longer permits its push service.' };

    const { headers, json } = pushMessage(user.org, notification, this.links);
    const outcome = await this.outbound.post({
      url: endpoint,
      headers: {
        ...headers,
        authorization: await this.vapid.authorization(endpoint),
        'content-type': 'application/octet-stream',
        'content-encoding': 'aes128gcm',
      },
      body: await encrypt(json, subscription),
      deadOn: [404, 410],
    });
    if (outcome.is === 'failed' && outcome.isDead) await this.away.unsubscribe(user, endpoint);
    return outcome;
  }
}
