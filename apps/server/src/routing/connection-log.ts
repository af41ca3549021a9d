import { Inject, Injectable } from '@nestjs/common';
import type { Logger } from 'pino';
import { LOGGER } from '../platform/logging/logger.js';
import type { CloseCause } from './outlet.js';
import type { Subscriber } from './subscriber.js';

/** Says at `debug` who connects and leaves. At any other level it keeps nothing. */
@Injectable()
export class ConnectionLog {
  private readonly open = new WeakMap<Subscriber, { about: object; since: number }>();
  private count = 0;

  constructor(@Inject(LOGGER) private readonly logger: Logger) {}

  opened(subscriber: Subscriber, transport: string): void {
    if (!this.logger.isLevelEnabled('debug')) return;
    const { org, accountId: account } = subscriber;
    const about = { connection: ++this.count, transport, org, account };
    this.open.set(subscriber, { about, since: performance.now() });
    this.logger.debug(about, 'connection opened');
  }

  /** There is a cause if the hub ended it. */
  closed(subscriber: Subscriber, cause?: CloseCause): void {
    const known = this.open.get(subscriber);
    if (!known) return;
    this.open.delete(subscriber);
    const reason = typeof cause === 'object' ? cause.message : cause;
    const ms = Math.round(performance.now() - known.since);
    this.logger.debug({ ...known.about, ms, reason }, 'connection closed');
  }
}
