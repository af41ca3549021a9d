import { createServer, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { listenOnLoopback } from './loopback.js';

export interface Received {
  path: string;
  headers: Record<string, string>;
  text: string;
  body: any;
  at: number;
}

/** Gives a status, or nothing if it deals with the response itself. */
export type Respond = (request: Received, response: ServerResponse) => number | void;

/** A web server on loopback that keeps what is posted to it. */
export class Receiver {
  readonly requests: Received[] = [];
  origin = '';

  private readonly server = createServer(async (request, response) => {
    const content = await text(request).catch(() => null);
    if (content === null) return;
    const received = {
      path: request.url!,
      headers: request.headers as Record<string, string>,
      text: content,
      body: JSON.parse(content || 'null'),
      at: Date.now(),
    };
    this.requests.push(received);
    const status = this.respond(received, response);
    if (status) response.writeHead(status).end();
  });

  constructor(public respond: Respond = () => 200) {}

  /** Its path stands for the secret part of a real one. */
  get url() {
    return `${this.origin}/hooks/hush-hush`;
  }

  /** Of the notifications in webhooks. */
  get titles() {
    return this.requests.map(({ body }) => body.data.title);
  }

  async start() {
    this.origin = `http://127.0.0.1:${await listenOnLoopback(this.server)}`;
    return this;
  }

  stop() {
    this.server.close().closeAllConnections();
  }
}
