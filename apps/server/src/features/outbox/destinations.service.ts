import { Injectable } from '@nestjs/common';
import {
  type Actor,
  checkDestination,
  type Destination,
  type DestinationSettings,
  DestinationStore,
  type DueRow,
  fromDraft,
  invalidField,
  newId,
  rateLimited,
} from '#domain';
import { Clock } from './clock.js';
import type {
  CreateDestinationBody,
  TestResultDto,
  UpdateDestinationBody,
} from './destinations.dto.js';
import { isRefused } from './http/address-rule.js';
import { NOT_PUBLIC } from './http/outbound.js';
import { OutboxSettings } from './outbox-settings.js';
import { newSecret } from './senders/webhook.js';
import { Judge } from './sending/judge.js';
import { type Sender, Senders } from './sending/sender.js';

export const TEST_UNDER_WAY = 'A test of this destination is under way.';

const DEFAULTS = {
  url: null,
  to: [],
  channels: [],
  events: [],
  minPriority: 'low',
  unreadForMs: 0,
} satisfies Partial<DestinationSettings>;

function changed<Settings extends DestinationSettings>(
  current: Settings,
  body: UpdateDestinationBody,
): Settings {
  const next = {
    ...current,
    name: body.name ?? current.name,
    url: body.url ?? current.url,
    to: body.to ?? current.to,
    channels: body.channels ?? current.channels,
    events: body.events ?? current.events,
    minPriority: body.minPriority ?? current.minPriority,
    unreadForMs: body.unreadFor ?? current.unreadForMs,
  };
  checkDestination(next);
  return next;
}

function testRow(destination: Destination, address: string | null, now: number): DueRow {
  const channel = destination.channels[0] ?? 'general';
  const draft = {
    channel,
    title: 'Test from Rowcast',
    message: `The destination "${destination.name}" works.`,
    source: 'outbox',
    data: { test: true },
  };
  const notification = fromDraft(draft, { id: newId(), sender: null, recipient: null });
  return {
    id: newId(),
    org: destination.org,
    kind: destination.type,
    destination,
    address,
    event: 'notification.created',
    channel,
    notification,
    notificationId: notification.id,
    userId: null,
    seq: 0,
    payload: null,
    isPrivate: false,
    isRead: false,
    attempts: 0,
    retries: 0,
    history: [],
    dueAt: now,
    createdAt: now,
  };
}

@Injectable()
export class DestinationsService {
  private readonly underTest = new Set<string>();

  constructor(
    private readonly store: DestinationStore,
    private readonly senders: Senders,
    private readonly judge: Judge,
    private readonly settings: OutboxSettings,
    private readonly clock: Clock,
  ) {}

  create(actor: Actor, body: CreateDestinationBody): Promise<Destination> {
    const { name, type } = body;
    const settings = changed({ ...DEFAULTS, name, type }, body);
    this.senderFor(type);
    this.checkUrl(body.url);
    return this.store.create(actor, settings, newSecret());
  }

  update(actor: Actor, id: string, body: UpdateDestinationBody): Promise<Destination> {
    this.checkUrl(body.url);
    return this.store.update(actor, id, (current) => {
      const isEnabled = body.enabled ?? current.disabledReason === null;
      const reason = current.disabledReason ?? 'An admin disabled it.';
      return { ...changed(current, body), disabledReason: isEnabled ? null : reason };
    });
  }

  rotateSecret(actor: Actor, id: string, overlapMs: number): Promise<Destination> {
    return this.store.update(actor, id, (current) => ({
      ...current,
      secret: newSecret(),
      oldSecret: overlapMs > 0 ? current.secret : null,
      oldSecretUntil: this.clock.now() + overlapMs,
    }));
  }

  /** Sends at once, even if it is disabled, and stores nothing. */
  async test(actor: Actor, id: string): Promise<TestResultDto> {
    const destination = await this.store.get(actor, id);
    const sender = this.senderFor(destination.type);
    if (this.underTest.has(id)) throw rateLimited(TEST_UNDER_WAY, 1);
    this.underTest.add(id);
    const outcomes = await Promise.all(
      (destination.to.length > 0 ? destination.to : [null]).map((address) =>
        this.judge.send(sender, testRow(destination, address, this.clock.now()), []),
      ),
    ).finally(() => this.underTest.delete(id));
    const failure = outcomes.find(({ is }) => is !== 'sent');
    if (!failure) return { status: 'sent', error: null };
    return { status: 'failed', error: 'reason' in failure ? failure.reason : 'It was postponed.' };
  }

  private senderFor(type: string): Sender {
    const sender = this.senders.find(type);
    if (sender && !sender.unavailable) return sender;
    throw invalidField('type', `cannot be ${type}: ${sender?.unavailable ?? 'nothing sends it'}`);
  }

  /** No refusal quotes the URL. */
  private checkUrl(text: string | undefined): void {
    if (text === undefined) return;
    const url = /^https?:\/\/\S+$/i.test(text) ? URL.parse(text) : null;
    if (!url) throw invalidField('url', 'must be an http or https URL, with no spaces');
    if (isRefused(url.hostname, this.settings.allow)) throw invalidField('url', NOT_PUBLIC);
  }
}
