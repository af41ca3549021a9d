import { on, once } from 'node:events';
import { WebSocket } from 'ws';

/** One credential on one hub. */
export class Caller {
  constructor(url, token, id) {
    Object.assign(this, { url, token, id });
    this.headers = token ? { authorization: `Bearer ${token}` } : {};
  }

  async request(method, path, body, headers) {
    const response = await fetch(this.url + path, {
      method,
      headers: { ...this.headers, ...(body && { 'content-type': 'application/json' }), ...headers },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: await response.json() };
  }

  /** Gives `data`, and throws unless the request succeeds. */
  async must(method, path, ...rest) {
    const { status, body } = await this.request(method, path, ...rest);
    if (status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(body)}`);
    return body.data;
  }

  /** Subscribes to everything. `until` gives the frames up to the first that passes its test. */
  async listen(since) {
    const socket = new WebSocket(`${this.url.replace('http', 'ws')}/ws`, { headers: this.headers });
    const messages = on(socket, 'message', { close: ['close'] });
    await once(socket, 'open');
    socket.send(JSON.stringify({ type: 'subscribe_all', since }));
    async function until(isLast) {
      const frames = [];
      while (frames.length === 0 || !isLast(frames.at(-1))) {
        const { value, done } = await messages.next();
        if (done) throw new Error(`The socket closed after ${JSON.stringify(frames.at(-1))}.`);
        frames.push(JSON.parse(value[0]));
      }
      return frames;
    }
    const { cursor } = (await until(({ type }) => type === 'subscribed')).at(-1);
    return { cursor, until };
  }
}
