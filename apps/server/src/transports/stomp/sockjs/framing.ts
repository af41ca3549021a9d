// SockJS's frames: https://sockjs.github.io/sockjs-protocol/sockjs-protocol-0.3.3.html
import { invalid } from '#domain';

export const OPEN = 'o';
export const HEARTBEAT = 'h';

export const messagesFrame = (messages: string[]): string => `a${JSON.stringify(messages)}`;

export const closeFrame = (code: number, reason: string): string =>
  `c${JSON.stringify([code, reason])}`;

/** A client's messages as one run of bytes: STOMP finds the ends of its frames itself. */
export function unwrap(payload: unknown): Buffer {
  const messages: unknown[] = Array.isArray(payload) ? payload : [payload];
  if (!messages.every((message) => typeof message === 'string')) {
    throw invalid('A SockJS payload must be a JSON list of strings.');
  }
  const text = messages.join('');
  if (!text.isWellFormed())
    throw invalid('A message holds a lone surrogate, which is not valid Unicode.');
  return Buffer.from(text);
}
