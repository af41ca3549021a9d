import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import { decodeJson } from '../../../platform/input/decode.js';
import { Peer } from '../../websocket/peer.js';
import { PING, textFrame } from '../../websocket/wire.js';
import type { Settings } from '../../../platform/settings/settings.js';
import type { Accept, Link } from '../link.js';
import { closeFrame, HEARTBEAT, messagesFrame, OPEN, unwrap } from './framing.js';

const MAX_WAITING_MESSAGES = 64;

/** A WebSocket that carries STOMP, raw or in SockJS's frames. */
export class SocketLink extends Peer implements Link {
  constructor(
    ws: WebSocket,
    { socket, headers }: IncomingMessage,
    private readonly isSockJs: boolean,
    settings: Settings,
    accept: Accept,
  ) {
    super(ws, socket, settings.maxBufferedBytes);
    const listener = accept(this);
    const heartbeats = setInterval(() => {
      this.probe(isSockJs ? Buffer.concat([textFrame(HEARTBEAT), PING]) : PING);
    }, settings.heartbeatMs);
    let waiting = 0;

    ws.on('message', (bytes: Buffer) => {
      if (bytes.length === 0) return;
      let handled: Promise<void>;
      try {
        handled = listener.receive(
          isSockJs ? unwrap(decodeJson(bytes, 'The message')) : bytes,
          headers,
        );
      } catch (error) {
        listener.fail(error);
        return;
      }
      if (++waiting > MAX_WAITING_MESSAGES) ws.pause();
      void handled.then(() => {
        if (--waiting < MAX_WAITING_MESSAGES && ws.isPaused) ws.resume();
      });
    });
    // `ws` meets a protocol error with its close code.
    ws.on('error', () => undefined);
    ws.once('close', () => {
      clearInterval(heartbeats);
      listener.closed();
    });
    if (isSockJs) this.reply(OPEN);
  }

  send(messages: string[]): void {
    if (messages.length === 0) return;
    const frames = this.isSockJs ? [messagesFrame(messages)] : messages;
    this.write(Buffer.concat(frames.map(textFrame)));
  }

  close(code: number, reason: string): void {
    if (this.isSockJs) this.reply(closeFrame(code, reason));
    this.hangUp(code, reason);
  }
}
