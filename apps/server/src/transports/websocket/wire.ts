// WebSocket framing. `ws` frames and writes each message by itself; framing here lets many
// messages, for many sockets, share one buffer and one system call each.
import type { CloseCause } from '../../routing/outlet.js';

const FINAL_TEXT = 0x81;

export const PING = Buffer.from([0x89, 0]);

export function textFrame(text: string): Buffer {
  const length = Buffer.byteLength(text);
  const headerLength = length < 126 ? 2 : length < 65_536 ? 4 : 10;
  const frame = Buffer.allocUnsafe(headerLength + length);
  frame[0] = FINAL_TEXT;
  if (headerLength === 2) {
    frame[1] = length;
  } else if (headerLength === 4) {
    frame[1] = 126;
    frame.writeUInt16BE(length, 2);
  } else {
    frame[1] = 127;
    frame.writeBigUInt64BE(BigInt(length), 2);
  }
  frame.write(text, headerLength);
  return frame;
}

export const CLOSE = { refused: 1008, restart: 1012, unauthorized: 4401, rateLimited: 4429 };

export function closingFor(cause: CloseCause): [code: number, reason: string] {
  if (cause === 'restart' || cause.code === 'unavailable' || cause.code === 'internal') {
    return [CLOSE.restart, 'Reconnect and resume from your cursor.'];
  }
  if (cause.code === 'rate_limited') return [CLOSE.rateLimited, cause.message];
  const isCredential = cause.code === 'unauthorized' || cause.code === 'forbidden';
  return [isCredential ? CLOSE.unauthorized : CLOSE.refused, cause.message];
}
