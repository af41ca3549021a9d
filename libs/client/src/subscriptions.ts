import { Connection } from './connection.js';
import type { LinkSettings } from './link.js';
import { type ConnectionState, IDLE } from './state.js';
import { type Handlers, normalizeTopics, Stream } from './stream.js';

export interface SubscribeOptions extends Handlers {
  /** Starts after this cursor instead of now. */
  since?: string;
}

export interface Subscription {
  /** Store it and pass it as `since` to go on later from here. Undefined until confirmed. */
  readonly cursor: string | undefined;
  /** Resolves once the hub has confirmed it, so whatever is published next will arrive. */
  ready(): Promise<void>;
  /** Marks notifications as delivered to this user, as soon as the socket is up. */
  acknowledge(ids: string[]): void;
  unsubscribe(): void;
}

const WORST_FIRST = ['unauthorized', 'reconnecting', 'connecting', 'connected'];

/** Places each subscription on a socket, opening and closing sockets as they are needed. */
export class Subscriptions {
  state = IDLE;
  readonly stateListeners = new Set<(state: ConnectionState) => void>();
  readonly #connections = new Set<Connection>();
  /** Streams that started from "now", by their topics: equal subscriptions share one. */
  readonly #shared = new Map<string, Stream>();

  constructor(private readonly settings: LinkSettings) {}

  add(names: string | readonly string[], { since, ...options }: SubscribeOptions): Subscription {
    const topics = normalizeTopics(names);
    const key = JSON.stringify(topics);
    const twin = since === undefined ? this.#shared.get(key) : undefined;
    const stream = twin && !twin.refused ? twin : this.#place(new Stream(topics, since));
    if (since === undefined) this.#shared.set(key, stream);

    const outcome: Handlers = {};
    const ready = new Promise<void>((resolve, reject) => {
      outcome.onReady = resolve;
      outcome.onError = (error) => {
        if (stream.refused) reject(error);
      };
    });
    // Most callers never ask, and hear of a refusal through `onError`.
    ready.catch(() => undefined);
    stream.listeners.add(options).add(outcome);
    if (stream.ready) {
      outcome.onReady?.();
      queueMicrotask(() => stream.listeners.has(options) && options.onReady?.());
    }

    return {
      get cursor() {
        return stream.cursor;
      },
      ready: () => ready,
      acknowledge: (ids) => this.#carrierOf(stream)?.acknowledgeSoon(ids),
      unsubscribe: () => {
        stream.listeners.delete(options);
        stream.listeners.delete(outcome);
        // React unsubscribes and subscribes again in one go, which need not reach the hub.
        queueMicrotask(() => {
          if (stream.listeners.size > 0) return;
          if (this.#shared.get(key) === stream) this.#shared.delete(key);
          this.#remove(stream);
        });
      },
    };
  }

  reconnect(): void {
    for (const { link } of this.#connections) link.connect();
  }

  close(): void {
    for (const connection of this.#connections) connection.close();
    this.#connections.clear();
    this.#shared.clear();
    this.#report();
  }

  #place(stream: Stream): Stream {
    const connection =
      [...this.#connections].find((it) => it.accepts(stream)) ??
      new Connection(this.settings, () => this.#report());
    this.#connections.add(connection);
    connection.add(stream);
    this.#report();
    return stream;
  }

  #carrierOf(stream: Stream): Connection | undefined {
    return [...this.#connections].find((it) => it.streams.has(stream));
  }

  #remove(stream: Stream): void {
    const connection = this.#carrierOf(stream);
    connection?.remove(stream);
    if (connection?.streams.size === 0) this.#connections.delete(connection);
    this.#report();
  }

  #report(): void {
    const rank = (state: ConnectionState): number => WORST_FIRST.indexOf(state.status);
    const states = [...this.#connections].map((it) => it.link.state);
    const worst = states.sort((a, b) => rank(a) - rank(b))[0] ?? IDLE;
    if (worst.status === this.state.status && worst.retryAt === this.state.retryAt) return;
    this.state = worst;
    for (const listener of [...this.stateListeners]) listener(worst);
  }
}
