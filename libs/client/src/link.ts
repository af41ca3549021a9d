import { omitted } from './compact.js';
import type { Credentials } from './credentials.js';
import { asRowcastError, RowcastError } from './error.js';
import type { ClientFrame, ServerFrame } from './frames.js';
import type { Notification } from './model.js';
import type { ConnectionState } from './state.js';
import { backoff, type Timer, type Timing } from './timing.js';

/** What the browser's WebSocket and the `ws` package have in common. */
export interface Socket {
  addEventListener(type: 'open' | 'error', listener: () => void): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(
    type: 'close',
    listener: (event: { code: number; reason: string }) => void,
  ): void;
  send(text: string): void;
  close(): void;
  terminate?(): void;
}

export interface LinkSettings {
  openSocket: () => Socket;
  credentials: Credentials;
  timing: Timing;
}

export interface LinkListener {
  onFrame(frame: ServerFrame): void;
  onState(state: ConnectionState): void;
}

const UNAUTHORIZED = 4401;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** One try at a socket. Whatever an abandoned attempt still reports is ignored. */
interface Attempt {
  socket?: Socket;
  token?: string;
  connectedAt?: number;
  /** A compact frame leaves out a sender that is the same as the last one. */
  sender?: Notification['sender'];
  heard: boolean;
  pinged: boolean;
}

/** Keeps one authenticated socket alive: reconnects, notices silence and renews the token. */
export class Link {
  state: ConnectionState = { status: 'connecting' };
  #attempt: Attempt | undefined;
  #failures = 0;
  #retry: Timer | undefined;
  #watchdog: Timer | undefined;
  #renewal: Timer | undefined;

  constructor(
    private readonly settings: LinkSettings,
    private readonly listener: LinkListener,
  ) {}

  /** Connects now. A socket that seems to be up must reply to a ping, or it is replaced. */
  connect(): void {
    if (this.#attempt) {
      if (this.#attempt.connectedAt) this.#probe(this.#attempt);
      return;
    }
    clearTimeout(this.#retry);
    const attempt = (this.#attempt = { heard: false, pinged: false });
    this.#watch(attempt);
    this.#open(attempt).catch((error: unknown) => this.#fail(attempt, asRowcastError(error)));
  }

  send(frame: ClientFrame): void {
    if (this.#attempt?.connectedAt) this.#attempt.socket?.send(JSON.stringify(frame));
  }

  /** Gives up on the socket, and tries a new one after the usual wait. */
  restart(reason: RowcastError): void {
    if (this.#attempt) this.#fail(this.#attempt, reason);
  }

  close(): void {
    for (const timer of [this.#retry, this.#watchdog, this.#renewal]) clearTimeout(timer);
    const socket = this.#attempt?.socket;
    this.#attempt = undefined;
    // A closing handshake with a dead peer would keep a Node process alive for half a minute.
    if (socket?.terminate) socket.terminate();
    else socket?.close();
  }

  async #open(attempt: Attempt): Promise<void> {
    const token = (attempt.token = await this.settings.credentials.token());
    if (attempt !== this.#attempt) return;
    const socket = (attempt.socket = this.settings.openSocket());
    socket.addEventListener('open', () => {
      if (token) socket.send(JSON.stringify({ type: 'auth', token }));
    });
    socket.addEventListener('message', ({ data }) => this.#receive(attempt, String(data)));
    socket.addEventListener('close', ({ code, reason }) => {
      const message = reason || 'The hub cannot be reached.';
      const details = { code: code === UNAUTHORIZED ? 'unauthorized' : 'unreachable' };
      this.#fail(attempt, new RowcastError(message, details));
    });
    // A close follows every error, but `ws` throws if nobody listens.
    socket.addEventListener('error', () => undefined);
  }

  #receive(attempt: Attempt, text: string): void {
    if (attempt !== this.#attempt) return;
    attempt.heard = true;
    let frame: ServerFrame;
    try {
      frame = JSON.parse(text) as ServerFrame;
    } catch (cause) {
      this.#fail(attempt, new RowcastError('The hub sent a frame that is not JSON.', { cause }));
      return;
    }
    if (frame.type === 'notification') {
      const data = (frame.data = { ...omitted(attempt.sender), ...frame.data });
      attempt.sender = data.sender && { ...data.sender };
    }
    if (frame.type !== 'connected') {
      this.listener.onFrame(frame);
    } else if (!attempt.connectedAt) {
      attempt.connectedAt = Date.now();
      this.#renewIn(attempt, this.settings.credentials.renewalOf(attempt.token) - Date.now());
      this.#report({ status: 'connected' });
    }
  }

  /** Counts ticks rather than elapsed time, so a throttled or sleeping tab is pinged first. */
  #watch(attempt: Attempt): void {
    this.#watchdog = setTimeout(() => {
      if (attempt.heard) {
        attempt.heard = attempt.pinged = false;
        this.#watch(attempt);
      } else if (attempt.pinged) {
        this.#fail(attempt, new RowcastError('The hub went silent.', { code: 'unreachable' }));
      } else {
        this.#probe(attempt);
      }
    }, this.settings.timing.heartbeatMs);
  }

  #probe(attempt: Attempt): void {
    if (attempt.pinged && !attempt.heard) return;
    clearTimeout(this.#watchdog);
    attempt.heard = false;
    attempt.pinged = true;
    this.send({ type: 'ping' });
    this.#watch(attempt);
  }

  #renewIn(attempt: Attempt, ms: number): void {
    if (ms === Infinity) return;
    const { credentials, timing } = this.settings;
    const renew = async (): Promise<void> => {
      // If the callback fails, the old token may still be good: try again while it lasts.
      const token = await credentials.freshToken().catch(() => undefined);
      if (attempt !== this.#attempt) return;
      if (token && token !== attempt.token) this.send({ type: 'auth', token });
      attempt.token = token ?? attempt.token;
      this.#renewIn(
        attempt,
        token ? credentials.renewalOf(token) - Date.now() : backoff(2, timing),
      );
    };
    this.#renewal = setTimeout(() => void renew(), Math.min(ms, LONGEST_TIMER_MS));
  }

  #fail(attempt: Attempt, error: RowcastError): void {
    if (attempt !== this.#attempt) return;
    this.close();
    const { credentials, timing } = this.settings;
    if (error.code === 'unauthorized') {
      credentials.refuse(attempt.token);
      // A socket that was up gets one more try, since its cookie may have been refreshed.
      if (!credentials.renewable && !attempt.connectedAt) {
        this.#report({ status: 'unauthorized', error });
        return;
      }
    }
    if (Date.now() - (attempt.connectedAt ?? Infinity) >= timing.stableAfterMs) this.#failures = 0;
    const delay = backoff(this.#failures++, timing);
    this.#retry = setTimeout(() => this.connect(), delay);
    this.#report({ status: 'reconnecting', error, retryAt: Date.now() + delay });
  }

  #report(state: ConnectionState): void {
    this.state = state;
    this.listener.onState(state);
  }
}
