import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { LOOPBACK } from '../host/ports.js';
import { findSequence } from './message.js';
import { openSocket, readHead, statusOf } from './raw-socket.js';

const FINAL = 0x80;
const MASKED = 0x80;
const [TEXT, CLOSE, PING, PONG] = [0x1, 0x8, 0x9, 0xa];
const [LENGTH_IN_2_BYTES, LENGTH_IN_8_BYTES] = [126, 127];

/** What a subscriber can do while it talks its server's protocol. */
export interface Conversation {
  send(text: string): void;
  subscribed(cursor?: string): void;
  fail(why: Error): void;
}

/** How to subscribe on one server. */
export interface Subscription {
  port: number;
  path: string;
  token?: string;
  /** Handles each text frame that carries no message. Without it, to connect is to subscribe. */
  converse?: (text: string, conversation: Conversation) => void;
}

export interface SubscriberEvents {
  subscribed(cursor?: string): void;
  message(sequence: number): void;
  fail(why: Error): void;
}

/** Just enough of a WebSocket client to walk frames where they lie in the read buffer. */
export class Subscriber {
  readonly socket: Socket;
  private upgraded = false;

  constructor(
    private readonly subscription: Subscription,
    private readonly events: SubscriberEvents,
  ) {
    const { port, path, token } = subscription;
    this.socket = openSocket(port, this.consume, (why) => events.fail(why));
    const head = [
      `GET ${path} HTTP/1.1`,
      `Host: ${LOOPBACK}:${port}`,
      'Connection: Upgrade',
      'Upgrade: websocket',
      'Sec-WebSocket-Version: 13',
      `Sec-WebSocket-Key: ${randomBytes(16).toString('base64')}`,
      ...(token === undefined ? [] : [`Authorization: Bearer ${token}`]),
    ];
    this.socket.write(`${head.join('\r\n')}\r\n\r\n`);
  }

  private readonly consume = (bytes: Buffer, start: number, end: number): number => {
    if (this.upgraded) return this.readFrames(bytes, start, end);
    const head = readHead(bytes, start, end);
    if (head === undefined) return start;
    if (statusOf(head) !== 101) {
      this.events.fail(new Error(`The upgrade was met with ${statusOf(head)}.`));
      return end;
    }
    this.upgraded = true;
    if (!this.subscription.converse) this.events.subscribed();
    return this.readFrames(bytes, start + head.length, end);
  };

  private readFrames(bytes: Buffer, start: number, end: number): number {
    let at = start;
    while (at + 2 <= end) {
      let length = bytes[at + 1] ?? 0;
      const payload = at + (length < LENGTH_IN_2_BYTES ? 2 : length < LENGTH_IN_8_BYTES ? 4 : 10);
      if (payload > end) break;
      if (length === LENGTH_IN_2_BYTES) length = bytes.readUInt16BE(at + 2);
      else if (length === LENGTH_IN_8_BYTES) length = bytes.readUIntBE(at + 4, 6);
      if (payload + length > end) break;

      const opcode = (bytes[at] ?? 0) & 0xf;
      at = payload + length;
      const sequence = opcode === TEXT ? findSequence(bytes, payload, at) : undefined;
      if (sequence === undefined) this.handleOther(opcode, bytes.subarray(payload, at));
      else this.events.message(sequence);
    }
    return at;
  }

  private handleOther(opcode: number, payload: Buffer): void {
    if (opcode === PING) {
      this.write(PONG, payload);
    } else if (opcode === CLOSE) {
      const code = payload.length < 2 ? 'no code' : payload.readUInt16BE();
      this.events.fail(new Error(`Closed with ${code}: ${payload.toString('utf8', 2)}`));
    } else if (opcode === TEXT) {
      const send = (text: string): void => this.write(TEXT, Buffer.from(text));
      this.subscription.converse?.(payload.toString(), { ...this.events, send });
    }
  }

  /** A client must mask what it sends; a key of zeros leaves the payload as it is. */
  private write(opcode: number, payload: Buffer): void {
    const size = payload.length;
    const length =
      size < LENGTH_IN_2_BYTES ? [MASKED | size] : [MASKED | LENGTH_IN_2_BYTES, size >> 8, size];
    const head = Buffer.from([FINAL | opcode, ...length, 0, 0, 0, 0]);
    this.socket.write(Buffer.concat([head, payload]));
  }
}
