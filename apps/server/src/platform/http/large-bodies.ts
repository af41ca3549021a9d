import type { FastifyReply } from 'fastify';
import pLimit, { type LimitFunction } from 'p-limit';

const LARGE_BYTES = 256 * 1024;
const LARGE_AT_ONCE = 2;

/** Bounds the memory that an org's requests hold: its further large bodies wait in their sockets. */
export class LargeBodies {
  private readonly lines = new Map<string, LimitFunction>();

  /** Calls `read` when the body may be read. Its turn lasts until the response has been sent. */
  admit(org: string, reply: FastifyReply, read: () => void): void {
    if (!mayBeLarge(reply)) {
      read();
      return;
    }
    const line = this.lines.get(org) ?? pLimit(LARGE_AT_ONCE);
    this.lines.set(org, line);
    void line(() => {
      if (reply.request.socket.destroyed) return undefined;
      read();
      return responseEnd(reply);
    });
  }
}

/** A chunked or compressed body has no stated size, and is taken for large only if it is a batch. */
function mayBeLarge({ request }: FastifyReply): boolean {
  const { 'content-length': length, 'content-encoding': compression } = request.headers;
  if (length !== undefined && compression === undefined) return Number(length) > LARGE_BYTES;
  return 'takesBatch' in request.routeOptions.config;
}

/** A response that is pipelined behind another is not told when its connection closes. */
function responseEnd({ raw, request: { socket } }: FastifyReply): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      socket.off('close', end);
      resolve();
    };
    socket.once('close', end);
    raw.once('close', end);
  });
}
