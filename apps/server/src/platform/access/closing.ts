import { setMaxListeners } from 'node:events';
import type { Socket } from 'node:net';

const signals = new WeakMap<Socket, AbortSignal>();

/** Aborts when the connection closes, which is the only way for a client to give up a request. */
export function closingOf(socket: Socket): AbortSignal {
  if (socket.destroyed) return AbortSignal.abort();
  const known = signals.get(socket);
  if (known) return known;
  const closing = new AbortController();
  // Pipelined requests each listen.
  setMaxListeners(0, closing.signal);
  socket.once('close', () => closing.abort());
  signals.set(socket, closing.signal);
  return closing.signal;
}
