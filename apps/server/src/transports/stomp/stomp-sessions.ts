import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Authenticator } from '../../features/accounts/credentials/authenticator.js';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { Publisher } from '../../features/notifications/publisher.js';
import { Router } from '../../routing/router.js';
import { Settings } from '../../platform/settings/settings.js';
import type { Link, LinkListener } from './link.js';
import { type Hub, StompSession } from './stomp-session.js';

/** Starts a STOMP session on each link. */
@Injectable()
export class StompSessions implements Hub, BeforeApplicationShutdown {
  readonly anonymous = new Set<StompSession>();

  constructor(
    readonly settings: Settings,
    readonly authenticator: Authenticator,
    readonly router: Router,
    readonly publisher: Publisher,
    readonly errors: PublicErrors,
  ) {}

  readonly accept = (link: Link): LinkListener => new StompSession(link, this);

  /** The Router closes the others. */
  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.anonymous].map((session) => session.close('restart')));
  }
}
