import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const GOODBYE_MS = 1000;

/** A polling client gets its last frames only with its next request, which may never come. */
export const withinGoodbye = (sent: Promise<void>): Promise<void> =>
  Promise.race([sent, sleep(GOODBYE_MS)]);

/**
 * What a connection has yet to send when it is made of many HTTP responses: the bytes that wait
 * for the next one, and those in earlier ones that its client has not taken.
 */
export class Unsent {
  private queued = 0;
  private readonly responses = new Set<ServerResponse>();
  private readonly waiting: (() => void)[] = [];

  get bytes(): number {
    let bytes = this.queued;
    for (const { writableLength } of this.responses) bytes += writableLength;
    return bytes;
  }

  add(bytes: number): void {
    this.queued += bytes;
  }

  remove(bytes: number): void {
    this.queued -= bytes;
    this.wake();
  }

  watch(response: ServerResponse): void {
    this.responses.add(response);
    response.on('drain', () => this.wake());
    response.once('close', () => {
      this.responses.delete(response);
      this.wake();
    });
  }

  /** Resolves when it may have shrunk. */
  changed(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
