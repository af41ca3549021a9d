import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOPBACK } from '../host/ports.js';
import { openSocket, readHead, statusOf } from './raw-socket.js';

const SILENCE_TIMEOUT_MS = 60_000;

export interface Request {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH';
  path: string;
  token?: string;
  idempotencyKey?: string;
  body?: string;
}

interface Response {
  head: string;
  body: string;
}

/** One kept-alive connection with one request on it at a time. */
class Connection {
  readonly socket: Socket;
  private waiting?: { resolve: (response: Response) => void; reject: (why: Error) => void };

  constructor(port: number) {
    this.socket = openSocket(port, this.consume, (why) => this.waiting?.reject(why));
    this.socket.setTimeout(SILENCE_TIMEOUT_MS, () => {
      this.socket.destroy(new Error('A request got no response.'));
    });
  }

  exchange(request: string): Promise<Response> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.socket.write(request);
    });
  }

  private readonly consume = (bytes: Buffer, start: number, end: number): number => {
    const head = readHead(bytes, start, end);
    if (head === undefined) return start;
    const length = /^content-length: *(\d+)/im.exec(head)?.[1];
    if (length === undefined && statusOf(head) !== 204) {
      this.socket.destroy(new Error(`A response has no Content-Length: ${head}`));
      return end;
    }
    const bodyStart = start + head.length;
    const bodyEnd = bodyStart + Number(length ?? 0);
    if (bodyEnd > end) return start;
    this.waiting?.resolve({ head, body: bytes.toString('utf8', bodyStart, bodyEnd) });
    return bodyEnd;
  };
}

/** HTTP/1.1 on raw sockets, with as many connections as there are requests in flight. */
export class HttpClient {
  /** How often the server responded with 429 and was waited for. */
  throttled = 0;
  private readonly all: Connection[] = [];
  private readonly idle: Connection[] = [];

  constructor(private readonly port: number) {}

  /** Resolves with the body of a 2xx response. Waits out a 429 and throws on anything else. */
  async send(request: Request): Promise<string> {
    const text = this.encode(request);
    for (;;) {
      const connection = this.take();
      const { head, body } = await connection.exchange(text);
      this.idle.push(connection);
      const status = statusOf(head);
      if (status < 300) return body;
      const retryAfter = /^retry-after: *(\d+)/im.exec(head)?.[1];
      if (status !== 429 || retryAfter === undefined) {
        throw new Error(`${request.method} ${request.path} responded with ${status}: ${body}`);
      }
      this.throttled++;
      await sleep(Number(retryAfter) * 1000);
    }
  }

  /** Fails the requests in flight. A later request opens a new connection. */
  disconnect(): void {
    for (const { socket } of this.all.splice(0)) socket.destroy(new Error('The client hung up.'));
  }

  private take(): Connection {
    for (let reused = this.idle.pop(); reused; reused = this.idle.pop()) {
      if (reused.socket.writable) return reused;
    }
    const connection = new Connection(this.port);
    this.all.push(connection);
    return connection;
  }

  private encode({ method, path, token, idempotencyKey, body }: Request): string {
    let head = `${method} ${path} HTTP/1.1\r\nHost: ${LOOPBACK}:${this.port}\r\n`;
    if (token !== undefined) head += `Authorization: Bearer ${token}\r\n`;
    if (idempotencyKey !== undefined) head += `Idempotency-Key: ${idempotencyKey}\r\n`;
    if (body === undefined) return `${head}\r\n`;
    const length = Buffer.byteLength(body);
    return `${head}Content-Type: application/json\r\nContent-Length: ${length}\r\n\r\n${body}`;
  }
}
