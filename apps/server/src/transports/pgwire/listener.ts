import { randomInt } from 'node:crypto';
import {
  channelProblem,
  fitsBytes,
  foldChannel,
  MAX_CHANNEL_BYTES,
  type RowcastError,
} from '#domain';
import type { Session } from '../../platform/access/session.js';
import type { NotifyService } from '../../features/notifications/notify.service.js';
import type { Router } from '../../routing/router.js';
import type { Subscriber } from '../../routing/subscriber.js';
import type { PgOutlet } from './outlet.js';
import { PgError } from './pg-error.js';
import { ConnectionClosed } from './protocol/wire.js';
import type { Channels } from './session/session.js';
import type { Action } from './session/transaction.js';

export interface Hub {
  notifies: NotifyService;
  router: Router;
}

/** One logged-in connection's place in the hub: what it listens to, and its commits. */
export class Listener implements Channels {
  /** Random, so that replicas need not agree on it. */
  readonly pid = randomInt(1, 2 ** 31);
  /** Settles when no commit is under way. */
  lastCommit: Promise<unknown> = Promise.resolve();
  private readonly subscriber: Subscriber;
  /** The cursor at which it stopped hearing; none unless it listens to something. */
  private heldAt: string | undefined;

  constructor(
    private readonly hub: Hub,
    private readonly session: Session,
    private readonly outlet: PgOutlet,
  ) {
    this.subscriber = hub.router.attach(session, outlet, 'postgres');
  }

  detach(): void {
    this.hub.router.detach(this.subscriber);
  }

  /** Before a transaction starts: delivers what has been committed so far, and then nothing. */
  async hold(): Promise<void> {
    if (this.outlet.isHeld) return;
    this.heldAt = undefined;
    await this.whenServed((cursor) => {
      this.heldAt = cursor ?? undefined;
      this.outlet.hold();
    });
    this.outlet.hold();
  }

  /** After it has ended: delivers what was held back, its own notifies included. */
  async release(): Promise<void> {
    this.outlet.release();
    // The transaction stands even if the feed is in trouble; its rows then come later.
    await this.whenServed().catch(() => undefined);
  }

  listening(): string[] {
    return [...this.outlet.spellings.values()];
  }

  listen(name: string): Action {
    return { kind: 'listen', channel: canonical(name), spelling: name };
  }

  unlisten(name: string | null): Action {
    return { kind: 'unlisten', channel: name === null ? null : foldChannel(name) };
  }

  async notify(name: string, payload: string): Promise<Action> {
    const notify = { channel: canonical(name), payload };
    await this.hub.notifies.prepare(this.session.principal, notify);
    return { kind: 'notify', ...notify };
  }

  async commit(actions: Action[]): Promise<void> {
    if (actions.length === 0) return;
    if (!this.subscriber.isAttached) throw new ConnectionClosed();
    const commit = this.apply(actions);
    this.lastCommit = commit.catch(() => undefined);
    await commit;
  }

  private async apply(actions: Action[]): Promise<void> {
    const { notifies, router } = this.hub;
    const before = this.outlet.spellings;
    const after = spellingsAfter(before, actions);
    const sent = actions.flatMap((it) => (it.kind === 'notify' ? { ...it, origin: this.pid } : []));
    try {
      // Subscribing comes first: it can be undone, and a sender hears its own notifies.
      await this.subscribe([...after.keys()].filter((channel) => !before.has(channel)));
      if (sent.length > 0) await notifies.send(await this.session.confirm(), sent);
      this.outlet.spellings = after;
    } finally {
      const { spellings } = this.outlet;
      for (const channel of this.subscriber.topicNames()) {
        if (!spellings.has(channel)) router.unsubscribe(this.subscriber, channel);
      }
      if (spellings.size === 0) this.heldAt = undefined;
    }
  }

  /** As in Postgres, a connection has one place in the feed, which a further channel starts from too. */
  private async subscribe(topics: string[]): Promise<void> {
    if (topics.length === 0) return;
    let refusal: RowcastError | undefined;
    await this.hub.router.subscribe(
      this.subscriber,
      { topics, since: this.heldAt },
      (_, outcome) => {
        if (typeof outcome === 'string') this.heldAt = outcome;
        else refusal ??= outcome;
      },
    );
    // The names are known to be good, so an invalid one is one too many.
    if (refusal?.code === 'invalid') throw new PgError('program_limit_exceeded', refusal.message);
    if (refusal) throw refusal;
  }

  private async whenServed(then?: (cursor: string | null) => void): Promise<void> {
    const { subscriber } = this;
    if (subscriber.isAttached && subscriber.topicCount > 0)
      await this.hub.router.whenServed(subscriber, then);
  }
}

function canonical(name: string): string {
  if (!fitsBytes(name, MAX_CHANNEL_BYTES)) {
    throw new PgError('invalid_parameter_value', 'channel name too long');
  }
  const channel = foldChannel(name);
  const problem = channel === '' ? 'cannot be empty' : channelProblem(channel);
  if (problem) throw new PgError('invalid_parameter_value', `channel name ${problem}`);
  return channel;
}

function spellingsAfter(
  before: ReadonlyMap<string, string>,
  actions: Action[],
): Map<string, string> {
  const spellings = new Map(before);
  for (const action of actions) {
    if (action.kind === 'listen' && !spellings.has(action.channel)) {
      spellings.set(action.channel, action.spelling);
    } else if (action.kind === 'unlisten') {
      if (action.channel === null) spellings.clear();
      else spellings.delete(action.channel);
    }
  }
  return spellings;
}
