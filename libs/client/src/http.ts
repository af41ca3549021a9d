import type { Credentials } from './credentials.js';
import { RowcastError } from './error.js';
import type { CallOptions, Method } from './routes.js';

type Scalar = string | number | boolean;

export interface Call extends CallOptions {
  path?: Record<string, Scalar>;
  query?: Record<string, Scalar | Scalar[] | null | undefined>;
  body?: unknown;
}

interface Envelope {
  success?: boolean;
  error?: string;
  meta?: { code?: string; fields?: Record<string, string> };
}

function parse(text: string): Envelope | undefined {
  try {
    return JSON.parse(text) as Envelope;
  } catch {
    return undefined;
  }
}

function unwrap(response: Response, text: string): Envelope {
  const envelope = parse(text);
  if (response.ok && envelope?.success) return envelope;
  const { status, url, headers } = response;
  throw new RowcastError(
    envelope?.error ?? `${url} responded with ${status}, and not as a hub does.`,
    {
      ...envelope?.meta,
      status,
      retryAfterMs: Number(headers.get('retry-after')) * 1000 || undefined,
    },
  );
}

/** A browser does not tell a page whether a request failed for the network or for CORS. */
function unreachable({ origin }: URL): string {
  const { location } = globalThis as { location?: { origin: string } };
  const message = `The hub at ${origin} cannot be reached.`;
  if (!location || location.origin === origin) return message;
  return `${message} If it is running, check that its ALLOWED_ORIGINS lists ${location.origin}.`;
}

/** Sends REST calls and turns every failure into a `RowcastError`. */
export class Http {
  constructor(
    private readonly base: () => string,
    private readonly credentials: Credentials,
    private readonly timeoutMs: number,
  ) {}

  async send(method: Method, route: string, call: Call = {}): Promise<unknown> {
    const url = this.#address(route, call);
    const token = await this.credentials.token();
    try {
      return await this.#exchange(method, url, call, token);
    } catch (error) {
      const refused = error instanceof RowcastError && error.status === 401;
      if (!refused || !this.credentials.renewable) throw error;
      this.credentials.refuse(token);
      return this.#exchange(method, url, call, await this.credentials.token());
    }
  }

  #address(route: string, { path = {}, query = {} }: Call): URL {
    const filled = route.replace(/\{(\w+)\}/g, (_, name: string) =>
      encodeURIComponent(path[name] ?? ''),
    );
    const url = new URL(this.base() + filled);
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values].flat()) {
        if (value != null && value !== '') url.searchParams.append(name, String(value));
      }
    }
    return url;
  }

  async #exchange(method: Method, url: URL, call: Call, token?: string): Promise<Envelope> {
    const headers = new Headers(call.headers);
    if (token) headers.set('authorization', `Bearer ${token}`);
    const body = call.body === undefined ? undefined : JSON.stringify(call.body);
    if (body) headers.set('content-type', 'application/json');
    const timeout = AbortSignal.timeout(this.timeoutMs);
    const signal = call.signal ? AbortSignal.any([call.signal, timeout]) : timeout;

    let response: Response;
    let text: string;
    try {
      response = await fetch(url, { method, headers, body, signal });
      text = await response.text();
    } catch (cause) {
      call.signal?.throwIfAborted();
      const message = timeout.aborted
        ? `The hub at ${url.origin} did not respond in time.`
        : unreachable(url);
      throw new RowcastError(message, { code: 'unreachable', cause });
    }
    return unwrap(response, text);
  }
}
