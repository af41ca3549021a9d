import { Credentials, type TokenSource } from './credentials.js';
import { RowcastError } from './error.js';
import { Http } from './http.js';
import { newIdempotencyKey } from './idempotency-key.js';
import { InboxStore } from './inbox/store.js';
import type { Socket } from './link.js';
import type { Draft, Notification } from './model.js';
import type { RouteResponse, InputArgument, Method, Route } from './routes.js';
import type { ConnectionState } from './state.js';
import type { Handlers } from './stream.js';
import { type SubscribeOptions, type Subscription, Subscriptions } from './subscriptions.js';
import { backoff, DEFAULT_TIMING, sleep, type Timing } from './timing.js';

export interface RowcastOptions {
  /** The hub's address. In a browser it defaults to the page's origin. */
  url?: string;
  token?: TokenSource;
  timing?: Partial<Timing>;
  WebSocket?: new (url: string) => Socket;
}

export interface PublishOptions {
  /** Give your own to stay safe across restarts of your process. By default it is random. */
  idempotencyKey?: string;
  signal?: AbortSignal;
}

/** What this library uses of a browser's globals. Node has neither. */
const page = globalThis as {
  location?: { origin: string };
  WebSocket?: RowcastOptions['WebSocket'];
};

function baseOf(url = page.location?.origin): string {
  if (!url || !/^https?:\/\/[^/]/i.test(url)) {
    throw new TypeError(
      `The hub's url must start with http:// or https://, but is "${url ?? ''}".`,
    );
  }
  return url.replace(/\/+$/, '');
}

export class Rowcast {
  /** The user's inbox. It does nothing until it is watched. */
  readonly inbox: InboxStore;
  readonly #timing: Timing;
  readonly #http: Http;
  readonly #subscriptions: Subscriptions;

  constructor({ url, token, timing, WebSocket = page.WebSocket }: RowcastOptions = {}) {
    // The page's origin is read late, so that a server may render a page that creates a client.
    if (url !== undefined) baseOf(url);
    this.#timing = { ...DEFAULT_TIMING, ...timing };
    const credentials = new Credentials(token, this.#timing.tokenTimeoutMs);
    this.#http = new Http(() => baseOf(url), credentials, this.#timing.requestTimeoutMs);
    this.#subscriptions = new Subscriptions({
      credentials,
      timing: this.#timing,
      openSocket: () => {
        if (!WebSocket) throw new TypeError('There is no WebSocket here: pass one as an option.');
        return new WebSocket(`${baseOf(url).replace(/^http/i, 'ws')}/ws?compact=true`);
      },
    });
    this.inbox = new InboxStore(this, this.#timing);
  }

  /** Calls any REST route. It resolves to the response's envelope or throws a `RowcastError`. */
  request<M extends Method, R extends Route<M>>(
    method: M,
    route: R,
    ...[input]: InputArgument<M, R>
  ): Promise<RouteResponse<M, R>> {
    return this.#http.send(method, route, input) as Promise<RouteResponse<M, R>>;
  }

  /** Resolves once the notification is committed, or stored for its `sendAt`. Retries never publish it twice. */
  async publish(draft: Draft, options: PublishOptions = {}): Promise<Notification> {
    const headers = { 'idempotency-key': options.idempotencyKey ?? newIdempotencyKey() };
    const input = { body: draft, headers, signal: options.signal };
    for (let failures = 0; ; failures++) {
      try {
        return (await this.request('POST', '/api/notifications', input)).data;
      } catch (error) {
        const retryable = error instanceof RowcastError && error.retryable;
        if (!retryable || failures + 1 >= this.#timing.publishAttempts) throw error;
        await sleep((error.retryAfterMs ?? 0) + backoff(failures, this.#timing));
      }
    }
  }

  /** Listens to channels, `INBOX` or `ALL`, across reconnections, until it is unsubscribed. */
  subscribe(
    topics: string | readonly string[],
    listener: SubscribeOptions | NonNullable<Handlers['onNotification']>,
  ): Subscription {
    const options = typeof listener === 'function' ? { onNotification: listener } : listener;
    return this.#subscriptions.add(topics, options);
  }

  get state(): ConnectionState {
    return this.#subscriptions.state;
  }

  /** Returns a function that removes the listener. */
  onState(listener: (state: ConnectionState) => void): () => void {
    this.#subscriptions.stateListeners.add(listener);
    return () => this.#subscriptions.stateListeners.delete(listener);
  }

  /** For when the network has changed: skips any wait, and checks sockets that seem to be up. */
  reconnect(): void {
    this.#subscriptions.reconnect();
  }

  /** Ends every subscription. */
  close(): void {
    this.inbox.close();
    this.#subscriptions.close();
  }
}
