import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import pLimit, { type LimitFunction } from 'p-limit';
import { Company, unavailable } from '#domain';

const LARGE_BYTES = 256 * 1024;
const LARGE_AT_ONCE = 2;
/** Parsing a large body keeps the event loop from everyone else, so in company a pause follows it. */
const RESTING_BYTES_PER_MS = 4096;
const MAX_UNSENT_BYTES = 64 * 1024 * 1024;
const STALLED_MS = 60_000;

/** Bounds the memory that the requests and responses of one org hold. */
export class LargeBodies {
  private readonly lines = new Map<string, LimitFunction>();
  readonly company = new Company();
  private readonly unsent = new Map<string, number>();

  /** Calls `read` when it is the request's turn, which lasts until its response has been sent. */
  admit(org: string, reply: FastifyReply, read: () => void): void {
    this.company.note(org);
    if (!mayBeLarge(reply)) {
      read();
      return;
    }
    const line = this.lines.get(org) ?? pLimit(LARGE_AT_ONCE);
    this.lines.set(org, line);
    void line(async () => {
      const { socket, headers } = reply.request;
      if (socket.destroyed) return;
      const ended = responseEnd(reply);
      read();
      await ended;
      if (!this.company.isPresent || !reply.sent) return;
      const bytes = Math.min(Number(headers['content-length'] ?? LARGE_BYTES), socket.bytesRead);
      await sleep(bytes / RESTING_BYTES_PER_MS, undefined, { ref: false });
    });
  }

  /** Throws if the org's clients have yet to take too much of their earlier responses. */
  send(org: string, reply: FastifyReply, body: unknown): void {
    this.company.note(org);
    if (typeof body !== 'string' || body.length <= LARGE_BYTES || reply.request.socket.destroyed)
      return;
    const unsent = (): number => this.unsent.get(org) ?? 0;
    if (unsent() > MAX_UNSENT_BYTES) {
      throw unavailable(`More than ${MAX_UNSENT_BYTES} bytes of responses are waiting to be read.`);
    }
    const { length } = body;
    this.unsent.set(org, unsent() + length);
    reply.raw.setTimeout(STALLED_MS);
    void responseEnd(reply).then(() => this.unsent.set(org, unsent() - length));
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
