import { RowcastError } from './error.js';

/** A token or API key, or a function that fetches one. Leave it out to use the session cookie. */
export type TokenSource = string | (() => string | Promise<string>);

const RENEW_AT_SHARE_OF_LIFE = 2 / 3;
const MIN_RENEWAL_GAP_MS = 1000;

function expiryOf(token: string): number {
  try {
    const payload = token.split('.')[1] ?? '';
    const claims = JSON.parse(atob(payload.replace(/-/g, '+').replace(/_/g, '/'))) as {
      exp?: number;
    };
    return (claims.exp ?? Infinity) * 1000;
  } catch {
    return Infinity;
  }
}

interface Held {
  token: string;
  /** In epoch milliseconds, as is `expiresAt`. */
  renewAt: number;
  expiresAt: number;
}

function hold(token: unknown): Held {
  if (typeof token !== 'string' || token === '') {
    throw new RowcastError('The token callback must return a token as a string.');
  }
  const expiresAt = expiryOf(token);
  const life = expiresAt - Date.now();
  // A token that looks expired on arrival means that this clock is wrong: let the hub judge it.
  if (life <= 0) return { token, renewAt: Infinity, expiresAt: Infinity };
  const renewAt = Date.now() + Math.max(life * RENEW_AT_SHARE_OF_LIFE, MIN_RENEWAL_GAP_MS);
  return { token, renewAt, expiresAt: Math.max(expiresAt, renewAt) };
}

/** Holds the current token, so that requests and sockets share one call to the callback. */
export class Credentials {
  #held: Held | undefined;
  #fetching: Promise<string> | undefined;

  constructor(
    private readonly source: TokenSource | undefined,
    private readonly timeoutMs: number,
  ) {}

  get renewable(): boolean {
    return typeof this.source === 'function';
  }

  /** When a socket that has this token is due for another, in epoch milliseconds. */
  renewalOf(token: string | undefined): number {
    if (!this.renewable) return Infinity;
    return token !== undefined && token === this.#held?.token ? this.#held.renewAt : 0;
  }

  /** One that is still valid is used at once, even while its successor is being fetched. */
  async token(): Promise<string | undefined> {
    const held = this.#held;
    const fresh = this.freshToken();
    if (!held || Date.now() >= held.expiresAt) return fresh;
    fresh.catch(() => undefined);
    return held.token;
  }

  /** One that is not yet due for renewal. */
  async freshToken(): Promise<string | undefined> {
    if (typeof this.source !== 'function') return this.source;
    if (this.#held && Date.now() < this.#held.renewAt) return this.#held.token;
    return (this.#fetching ??= this.#fetch(this.source).finally(
      () => (this.#fetching = undefined),
    ));
  }

  /** Forgets a token that the hub refused, unless it has been replaced meanwhile. */
  refuse(token: string | undefined): void {
    if (token === this.#held?.token) this.#held = undefined;
  }

  #fetch(source: () => string | Promise<string>): Promise<string> {
    const call = async (): Promise<string> => {
      const held = hold(await source());
      // A call that was given up on may still bring the best token there is.
      if (!this.#held || Date.now() >= this.#held.renewAt) this.#held = held;
      return this.#held.token;
    };
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        const message = 'The token callback did not return in time.';
        reject(new RowcastError(message, { code: 'unreachable' }));
      }, this.timeoutMs);
      void call()
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }
}
