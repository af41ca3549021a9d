import { exchange } from './http.js';
import { Socket, Stream } from './listeners.js';

export interface ApiResponse {
  status: number;
  headers: Headers;
  body: any;
  data: any;
  meta: any;
}

/** One caller on one replica. */
export class Api {
  constructor(
    readonly url: string,
    readonly token?: string,
    /** The user or key that the token stands for, if the test made it. */
    readonly account: any = {},
  ) {}

  get id(): string {
    return this.account.id;
  }

  get headers(): Record<string, string> {
    return this.token ? { authorization: `Bearer ${this.token}` } : {};
  }

  /** The same caller on another replica. */
  on(replica: { url: string }) {
    return new Api(replica.url, this.token, this.account);
  }

  /** An object is sent as JSON; text and bytes as they are. */
  async request(method: string, path: string, body?: unknown, headers = {}): Promise<ApiResponse> {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const { text, ...response } = await exchange(
      method,
      this.url + path,
      { ...this.headers, ...(!isRaw && { 'content-type': 'application/json' }), ...headers },
      isRaw ? (body as string) : JSON.stringify(body),
    );
    const json = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
    return { ...response, body: json, data: json.data, meta: json.meta };
  }

  get = (path: string, headers = {}) => this.request('GET', path, undefined, headers);
  post = (path: string, body?: unknown, headers = {}) => this.request('POST', path, body, headers);
  put = (path: string, body?: unknown) => this.request('PUT', path, body);
  patch = (path: string, body?: unknown) => this.request('PATCH', path, body);
  delete = (path: string) => this.request('DELETE', path);

  /** For steps that are not under test: throws unless it succeeds. */
  async must(method: string, path: string, body?: unknown) {
    const response = await this.request(method, path, body);
    if (response.status >= 300)
      throw new Error(`${method} ${path}: ${JSON.stringify(response.body)}`);
    return response;
  }

  /** Gives the notification with its `cursor`. */
  async publish(fields: Record<string, unknown> = {}) {
    const draft = { ...(!fields.recipient && { channel: 'general' }), title: 'Hello', ...fields };
    const { data, meta } = await this.must('POST', '/api/notifications', draft);
    return { ...data, cursor: meta.cursor };
  }

  async publishMany(count: number, fields: (index: number) => object = () => ({})) {
    const published = [];
    for (let start = 0; start < count; start += 250) {
      const notifications = Array.from({ length: Math.min(250, count - start) }, (_, index) => ({
        channel: 'general',
        title: `No. ${start + index}`,
        ...fields(start + index),
      }));
      published.push(
        ...(await this.must('POST', '/api/notifications/batch', { notifications })).data,
      );
    }
    return published;
  }

  /** The titles in the list at this path. */
  async titles(path: string) {
    return (await this.must('GET', path)).data.map(({ title }: any) => title);
  }

  /** An authenticated /ws connection, subscribed if a `subscribe` frame's fields are given. */
  async socket(subscription?: Record<string, unknown>) {
    const socket = await Socket.open(`${this.url}/ws`, this.headers);
    await socket.next('connected');
    if (subscription) await socket.subscribe(subscription);
    return socket;
  }

  stream(query = '', headers = {}) {
    return Stream.open(`${this.url}/api/stream?${query}`, { ...this.headers, ...headers });
  }
}
