import type { TokenSource } from '../credentials.js';
import { RowcastError } from '../error.js';
import type { InboxList } from '../inbox/list.js';
import type { ListView } from '../inbox/views.js';
import { Rowcast } from '../rowcast.js';
import { type Handlers, INBOX } from '../stream.js';

export interface ConnectionSettings {
  /** The hub's address. By default, the page's origin. */
  hub: string | undefined;
  /** An address of your backend that responds with `{token}` for the signed-in user. */
  tokenUrl: string | undefined;
  token: TokenSource | undefined;
  /** A client of your own, in place of the three above. */
  client: Rowcast | undefined;
}

const PAGE_SIZE = 20;

async function fetchToken(url: string): Promise<string> {
  const response = await fetch(url, { cache: 'no-store' });
  const body = (await response.json().catch(() => null)) as { token?: unknown } | null;
  if (response.ok && typeof body?.token === 'string') return body.token;
  throw new RowcastError(
    `${url} must respond with {"token": "…"}; its status was ${response.status}.`,
  );
}

/** All that makes it another session. A page may pass a new token function on every render. */
const identityOf = ({ hub, tokenUrl, token, client }: ConnectionSettings): unknown[] => [
  hub,
  tokenUrl,
  typeof token === 'function' || token,
  client,
];

function connect(settings: ConnectionSettings): Rowcast {
  const { hub, tokenUrl, token } = settings;
  const url = hub?.startsWith('/') ? new URL(hub, location.href).href : (hub ?? undefined);
  if (typeof token === 'function') {
    const latest = (): string | Promise<string> =>
      typeof settings.token === 'function' ? settings.token() : '';
    return new Rowcast({ url, token: latest });
  }
  const fetched = tokenUrl ? () => fetchToken(tokenUrl) : undefined;
  return new Rowcast({ url, token: token?.length ? token : fetched });
}

/** One element's use of one user's inbox. */
export class Session {
  readonly client: Rowcast;
  readonly #identity: unknown[];
  readonly #lists = new Map<ListView, InboxList>();
  readonly #undo: (() => void)[];

  constructor(
    private readonly settings: ConnectionSettings,
    private readonly onChange: () => void,
    handlers: Handlers,
  ) {
    this.#identity = identityOf(settings);
    const client = (this.client = settings.client ?? connect(settings));
    const arrivals = client.subscribe(INBOX, handlers);
    const reconnect = (): void => client.reconnect();
    addEventListener('online', reconnect);
    this.#undo = [
      client.inbox.watch(onChange),
      client.onState(onChange),
      () => arrivals.unsubscribe(),
      () => removeEventListener('online', reconnect),
    ];
    if (!settings.client) this.#undo.push(() => client.close());
    this.list('active');
  }

  get isOutdated(): boolean {
    return identityOf(this.settings).some((it, index) => it !== this.#identity[index]);
  }

  /** A view stays live once it has been opened. */
  list(state: ListView): InboxList {
    let list = this.#lists.get(state);
    if (!list) {
      this.#lists.set(state, (list = this.client.inbox.list({ state, pageSize: PAGE_SIZE })));
      this.#undo.unshift(list.watch(this.onChange));
    }
    return list;
  }

  end(): void {
    for (const undo of this.#undo) undo();
  }
}
