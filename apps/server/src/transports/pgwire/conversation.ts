import type { Listener } from './listener.js';
import { FatalPgError, PgError, unsupported, type Notice } from './pg-error.js';
import { decodeExtended, decodeString } from './protocol/requests.js';
import * as responses from './protocol/responses.js';
import type { Wire } from './protocol/wire.js';
import type { ServerSettings } from './server-settings.js';
import { Queries } from './session/queries.js';
import { Session } from './session/session.js';

const [QUERY, SYNC, FLUSH, FUNCTION_CALL, TERMINATE] = ['Q', 'S', 'H', 'F', 'X'];
// Parse, Bind, Describe, Execute and Close.
const EXTENDED = 'PBDEC';
// What is left of a COPY that failed. Postgres ignores these too.
const COPY = 'dcf';

export interface Limits {
  maxBodyBytes: number;
  pgTransactionBytes: number;
}

/** The message loop of a connection that has logged in. */
export class Conversation {
  private readonly session: Session;
  private readonly queries: Queries;
  /** After an error in the extended protocol, everything up to the next Sync is skipped. */
  private isSkipping = false;

  constructor(
    private readonly wire: Wire,
    private readonly listener: Listener,
    settings: ServerSettings,
    private readonly limits: Limits,
    /** Gives the error to report, or throws if the connection cannot go on. */
    private readonly explain: (error: unknown) => PgError,
  ) {
    const notice: Notice = (...parts) => wire.send(responses.report(...parts));
    this.session = new Session(listener, settings, notice, limits.pgTransactionBytes);
    this.queries = new Queries(this.session, wire, limits.maxBodyBytes);
  }

  async run(): Promise<void> {
    const { wire } = this;
    await this.ready();
    for (let type = await wire.readType(); type !== TERMINATE; type = await wire.readType()) {
      if (![QUERY, SYNC, FLUSH, FUNCTION_CALL, EXTENDED, COPY].join('').includes(type)) {
        const message = `invalid frontend message type ${type.charCodeAt(0)}`;
        throw new FatalPgError('protocol_violation', message);
      }
      const body = await wire.readBody(this.limits.maxBodyBytes);
      if (type === SYNC) this.isSkipping = false;
      if (type === FLUSH) wire.flush();
      else if (!this.isSkipping && !COPY.includes(type)) await this.respond(type, body);
      await wire.drained();
    }
  }

  private async respond(type: string, body: Buffer | undefined): Promise<void> {
    const isExtended = EXTENDED.includes(type);
    try {
      if (type !== SYNC) await this.listener.hold();
      if (!body) {
        throw new PgError(
          'program_limit_exceeded',
          `a message is limited to ${this.limits.maxBodyBytes} bytes (MAX_BODY_BYTES)`,
        );
      }
      if (isExtended) await this.queries.extended(decodeExtended(type, body));
      else if (type === QUERY) await this.queries.simple(decodeString(body));
      else if (type === SYNC) await this.session.settle();
      else throw unsupported('the function call protocol');
    } catch (error) {
      const { condition, message, hint } = this.explain(error);
      this.session.abort();
      this.wire.send(responses.report('ERROR', condition, message, hint));
      this.wire.flush();
      this.isSkipping = isExtended;
    }
    if (!isExtended) await this.ready();
  }

  private async ready(): Promise<void> {
    // psql shows only the notifications that come before this message.
    if (this.session.status === 'idle') await this.listener.release();
    this.wire.send(responses.readyForQuery(this.session.status));
    this.wire.flush();
  }
}
