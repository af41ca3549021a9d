import { createHmac, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type DueRow, iso, type Outcome } from '#domain';
import { Clock } from '../clock.js';
import { Outbound } from '../http/outbound.js';
import { type Sender, Senders } from '../sending/sender.js';
import { receiverOf, subjectOf } from './subject.js';

const SECRET_PREFIX = 'whsec_';

export const newSecret = (): string => SECRET_PREFIX + randomBytes(32).toString('base64');

function sign(secret: string, content: string): string {
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  return `v1,${createHmac('sha256', key).update(content).digest('base64')}`;
}

/** Follows Standard Webhooks. */
@Injectable()
export class WebhookSender implements Sender {
  readonly kind = 'webhook';
  readonly concurrency = 32;

  constructor(
    private readonly outbound: Outbound,
    private readonly clock: Clock,
    senders: Senders,
  ) {
    senders.add(this);
  }

  send(row: DueRow): Promise<Outcome> {
    const { id, event, channel, payload, createdAt } = row;
    const { url, secret, oldSecret, oldSecretUntil } = receiverOf(row);
    const data = event === 'notify' ? { channel, payload } : subjectOf(row);
    const body = JSON.stringify({ type: event, timestamp: iso(createdAt), data });

    const now = this.clock.now();
    const timestamp = Math.floor(now / 1000);
    const secrets = oldSecret && now < (oldSecretUntil ?? 0) ? [secret, oldSecret] : [secret];
    const headers = {
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': secrets.map((it) => sign(it, `${id}.${timestamp}.${body}`)).join(' '),
    };
    return this.outbound.post({ url, headers, body, deadOn: [410] });
  }
}
