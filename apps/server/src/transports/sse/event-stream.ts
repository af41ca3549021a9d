import type { ServerResponse } from 'node:http';
import type { ResetReason } from '#domain';
import { errorFrame, type Frame, positionFrame, resetFrame, rowFrame } from '../common/frames.js';
import { type CloseCause, type Outlet, whenDrained } from '../../routing/outlet.js';
import type { Encoder, Run } from '../../routing/run.js';

export const STREAM_HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

/** JSON holds no line breaks, so users' text cannot end an event. The id is what a browser resumes from. */
export const event = (json: string, cursor?: string): string =>
  `${cursor ? `id: ${cursor}\n` : ''}data: ${json}\n\n`;

const encodeRow: Encoder = (row) => Buffer.from(event(rowFrame(row), row.cursor));

/** A response of server-sent events as an outlet of the Router. */
export class EventStream implements Outlet {
  constructor(
    private readonly response: ServerResponse,
    private readonly maxBufferedBytes: number,
  ) {}

  get congested(): boolean {
    return this.response.writableLength > this.maxBufferedBytes;
  }

  drained(): Promise<void> {
    return whenDrained(this.response);
  }

  send(run: Run): void {
    this.write(run.bytes(encodeRow));
  }

  say(frame: Frame): void {
    // A `subscribed` frame repeats the client's own text as its cursor.
    const id = frame.cursor && /^[!-~]+$/.test(frame.cursor) ? frame.cursor : undefined;
    this.write(event(JSON.stringify(frame), id));
  }

  reset(reason: ResetReason, cursor: string): void {
    this.say(resetFrame(reason, cursor));
  }

  heartbeat(cursor: string | null): void {
    if (this.congested) return;
    if (cursor === null) this.write(': heartbeat\n\n');
    else this.say(positionFrame(cursor));
  }

  close(cause: CloseCause): void {
    if (cause !== 'restart') this.say(errorFrame(cause));
    // A reader that has stalled would never let the response end.
    if (this.response.writableNeedDrain) this.response.destroy();
    else this.response.end();
  }

  private write(chunk: Buffer | string): void {
    if (!this.response.writableEnded) this.response.write(chunk);
  }
}
