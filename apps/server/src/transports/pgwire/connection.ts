import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ErrorCode } from '#domain';
import type { Authenticator } from '../../features/accounts/credentials/authenticator.js';
import type { PublicErrors } from '../../platform/logging/public-errors.js';
import type { CloseCause } from '../../routing/outlet.js';
import type { Settings } from '../../platform/settings/settings.js';
import { Conversation } from './conversation.js';
import { Listener, type Hub } from './listener.js';
import { PgOutlet } from './outlet.js';
import { FatalPgError, PgError, type Condition } from './pg-error.js';
import { report } from './protocol/responses.js';
import { ConnectionClosed, Wire } from './protocol/wire.js';
import type { ServerSettings } from './server-settings.js';
import { greet, readLogin, type TlsPolicy } from './startup.js';

/** How long a client gets to read its last messages. */
const CLOSE_GRACE_MS = 1000;

const CONDITIONS: Partial<Record<ErrorCode, Condition>> = {
  invalid: 'invalid_parameter_value',
  forbidden: 'insufficient_privilege',
  too_large: 'program_limit_exceeded',
  rate_limited: 'configuration_limit_exceeded',
  unavailable: 'insufficient_resources',
};

export interface Environment extends Hub {
  settings: Settings;
  authenticator: Authenticator;
  errors: PublicErrors;
  tls: TlsPolicy;
}

/** One client's life, from its first byte to its last: logging in, errors and closing. */
export class Connection {
  private readonly wire: Wire;
  private readonly closed: Promise<void>;
  private listener?: Listener;
  private isClosing = false;
  private hasEnded = false;

  constructor(
    private readonly socket: Socket,
    private readonly environment: Environment,
  ) {
    this.wire = new Wire(socket);
    this.closed = new Promise((resolve) => socket.once('close', resolve)).then(() => this.end());
  }

  async serve(): Promise<void> {
    try {
      const { listener, server } = await this.logIn();
      await new Conversation(this.wire, listener, server, this.environment.settings, (error) => {
        const explained = this.explain(error);
        if (explained && !(explained instanceof FatalPgError)) return explained;
        throw explained ?? error;
      }).run();
      this.end();
    } catch (error) {
      // A connection that is being closed is told why by whoever closes it.
      const explained = this.explain(error);
      if (explained || !this.isClosing) this.end(explained);
    }
  }

  private async logIn(): Promise<{ listener: Listener; server: ServerSettings }> {
    const { authenticator, settings, tls } = this.environment;
    const timer = setTimeout(() => {
      this.end(new PgError('protocol_violation', 'the login took too long (AUTH_TIMEOUT_MS)'));
    }, settings.authTimeoutMs);
    try {
      const login = await readLogin(this.wire, this.socket.remoteAddress ?? '', tls);
      const session = await authenticator.authenticate(login.password.trim());
      if (this.hasEnded) throw new ConnectionClosed();
      const outlet = new PgOutlet(this.wire, settings.maxBufferedBytes, (it) => this.close(it));
      this.listener = new Listener(this.environment, session, outlet);
      greet(this.wire, login.server, this.listener.pid);
      return { listener: this.listener, server: login.server };
    } finally {
      clearTimeout(timer);
    }
  }

  private async close(cause: CloseCause | FatalPgError): Promise<void> {
    this.isClosing = true;
    this.listener?.detach();
    // A commit under way is replied to first, so that the client is left in no doubt about it.
    await this.listener?.lastCommit;
    await nextTurn();
    this.end(
      cause === 'restart'
        ? new PgError('admin_shutdown', 'terminating connection because this replica is stopping')
        : this.explain(cause),
    );
    await this.closed;
  }

  private end(farewell?: PgError): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.listener?.detach();
    if (farewell)
      this.wire.send(report('FATAL', farewell.condition, farewell.message, farewell.hint));
    this.wire.end(CLOSE_GRACE_MS);
  }

  /** Gives nothing if the connection is gone. */
  private explain(error: unknown): PgError | undefined {
    if (error instanceof ConnectionClosed) return undefined;
    if (error instanceof PgError) return error;
    const { code, message } = this.environment.errors.from(error, { transport: 'postgres' });
    if (this.listener) {
      if (code === 'unauthorized')
        return new FatalPgError('invalid_authorization_specification', message);
    } else if (code === 'unauthorized') {
      return new PgError('invalid_password', message, 'The password is an API key or a token.');
    } else if (code === 'unavailable') {
      return new PgError('cannot_connect_now', message);
    }
    return new PgError(CONDITIONS[code] ?? 'internal_error', message);
  }
}
