import { type Asker, Company, type RowcastError, unavailable } from '#domain';
import { Stop } from './stop.js';

/** A read that has run for this long is slow. */
const SLOW_MS = 250;

/** Turning this many bytes into a response keeps the event loop from everyone else for a while. */
const LARGE_BYTES = 256 * 1024;
const RESTING_BYTES_PER_MS = 4 * 1024;

/** One try at a read. It must end soon after `stop` is requested, and reports the bytes that it loads. */
export type Attempt<T> = (stop: Stop, loaded: (bytes: number) => void) => Promise<T>;

export interface ReadLimits {
  connections: number;
  maxPerOrg: number;
  timeoutMs: number;
}

interface Read {
  attempt: Attempt<unknown>;
  /** Stops the attempt that is running. */
  stop?: Stop;
  isOver?: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** One org's reads. */
class Line {
  readonly fresh = new Set<Read>();
  /** Those that turned out to be slow, and will start again. */
  readonly postponed = new Set<Read>();
  reads = 0;
  running = 0;
  slow = 0;
  /** Its pauses, which run one after another. */
  rests = 0;
  restsEndAt = 0;

  constructor(readonly org: string) {}
}

const clientLeft = (): RowcastError => unavailable('The client has left.');

/**
 * Shares connections between orgs, which take turns. Slow reads never hold all of them, nor one
 * org's more than half: a read that turns slow beyond that is stopped, and starts again later.
 */
export class ReadQueue {
  reads = 0;
  private running = 0;
  private slow = 0;
  /** The org whose turn is next comes first. */
  private readonly lines = new Map<string, Line>();
  private readonly company = new Company();

  constructor(private readonly limits: ReadLimits) {}

  async run<T>({ org, signal }: Asker, attempt: Attempt<T>): Promise<T> {
    if (signal?.aborted) throw clientLeft();
    const { maxPerOrg, timeoutMs } = this.limits;
    const line = this.lines.get(org) ?? new Line(org);
    if (line.reads >= maxPerOrg) throw unavailable(`More than ${maxPerOrg} reads are waiting.`);
    // The hub's own upkeep has no name, and nobody waits for it.
    if (org) this.company.note(org);

    let read!: Read;
    const result = new Promise((resolve, reject) => (read = { attempt, resolve, reject }));
    const onLeave = (): void => read.reject(clientLeft());
    const onDeadline = (): void =>
      read.reject(
        unavailable(`The read took more than ${timeoutMs} ms (READ_TIMEOUT_MS). Ask for less.`),
      );
    const deadline = timeoutMs < Infinity ? setTimeout(onDeadline, timeoutMs) : undefined;
    signal?.addEventListener('abort', onLeave);
    this.lines.set(org, line);
    line.fresh.add(read);
    line.reads += 1;
    this.reads += 1;
    try {
      this.advance();
      return (await result) as T;
    } finally {
      clearTimeout(deadline);
      signal?.removeEventListener('abort', onLeave);
      read.isOver = true;
      read.stop?.request();
      line.fresh.delete(read);
      line.postponed.delete(read);
      line.reads -= 1;
      this.reads -= 1;
      this.dropIfIdle(line);
    }
  }

  private advance(): void {
    // A line that is served moves to the end, where this loop meets it again.
    for (const line of this.lines.values()) {
      const free = this.limits.connections - this.running;
      if (free === 0) return;
      // The last connection is kept for an org that has none.
      if (line.rests > 0 || (free === 1 && line.running > 0)) continue;
      const isSlow = line.postponed.size > 0 && this.hasRoomForSlow(line);
      const waiting = isSlow ? line.postponed : line.fresh;
      const [read] = waiting;
      if (!read) continue;
      waiting.delete(read);
      this.lines.delete(line.org);
      this.lines.set(line.org, line);
      void this.start(line, read, isSlow);
    }
  }

  private hasRoomForSlow(line: Line): boolean {
    const { connections } = this.limits;
    return this.slow < connections - 1 && line.slow + 1 <= connections / 2;
  }

  private async start(line: Line, read: Read, isKnownSlow: boolean): Promise<void> {
    const stop = (read.stop = new Stop());
    const attempt = { slow: 0, bytes: 0 };
    const turnSlow = (): void => {
      if (this.hasRoomForSlow(line)) {
        attempt.slow = 1;
        line.slow += 1;
        this.slow += 1;
      } else {
        stop.request();
      }
    };
    if (isKnownSlow) turnSlow();
    const timer = isKnownSlow ? undefined : setTimeout(turnSlow, SLOW_MS);
    line.running += 1;
    this.running += 1;
    try {
      read.resolve(await read.attempt(stop, (bytes) => (attempt.bytes += bytes)));
    } catch (error) {
      if (stop.isRequested && !read.isOver) line.postponed.add(read);
      else read.reject(error);
    }
    read.stop = undefined;
    clearTimeout(timer);
    line.running -= 1;
    this.running -= 1;
    line.slow -= attempt.slow;
    this.slow -= attempt.slow;
    if (attempt.bytes > LARGE_BYTES) this.rest(line, attempt.bytes / RESTING_BYTES_PER_MS);
    this.dropIfIdle(line);
    this.advance();
  }

  /** After a large page an org pauses, if there is another to leave the time to. */
  private rest(line: Line, ms: number): void {
    if (!this.company.isPresent) return;
    const now = performance.now();
    line.rests += 1;
    line.restsEndAt = Math.max(line.restsEndAt, now) + ms;
    setTimeout(() => {
      line.rests -= 1;
      this.dropIfIdle(line);
      this.advance();
    }, line.restsEndAt - now);
  }

  private dropIfIdle(line: Line): void {
    if (line.reads === 0 && line.running === 0 && line.rests === 0) this.lines.delete(line.org);
  }
}
