import pLimit from 'p-limit';
import { type Asker, unavailable } from '#domain';
import type { Connection, Work } from './connection.js';
import type { Engine } from './engine.js';
import { runInterruptibly } from './interruptible.js';
import { ReadQueue } from './read-queue.js';
import { StagedRows } from './staged-rows.js';
import type { Statement } from './statement.js';
import { Writer, type WriterOptions } from './writer.js';

/** The org under which the hub queues its own upkeep. No slug can be empty. */
export const UPKEEP = '';

/** Connections that are kept for lookups, and never lent to an org's lists, counts and searches. */
const LOOKUP_CONNECTIONS = 2;

/** A write of many rows holds only their ids while it waits, so they count for less in the queue. */
const IDS_PER_QUEUED_ROW = 100;

/** A command that serves nobody needs none of the optional limits. */
export interface DatabaseOptions extends WriterOptions {
  /** How many reads one org may have waiting. */
  maxQueuedReads?: number;
  /** How long an org's read may take, waiting included. */
  readTimeoutMs?: number;
  maxPageBytes?: number;
  maxChannels?: number;
  maxScheduled?: number;
}

/** What the stores see of the database: reads of committed rows, and writes through the Writer. */
export class Database {
  readonly writer: Writer;
  readonly staged?: StagedRows;
  readonly maxPageBytes: number;
  readonly maxChannels: number;
  readonly maxScheduled: number;
  private readonly readQueue: ReadQueue;
  private readonly lookups = pLimit(LOOKUP_CONNECTIONS);
  private readonly maxQueuedReads: number;

  constructor(
    readonly engine: Engine,
    options: DatabaseOptions,
  ) {
    this.writer = new Writer(engine, options);
    this.staged = engine.staging && new StagedRows(engine, engine.staging, this.writer);
    this.maxPageBytes = options.maxPageBytes ?? Number.MAX_SAFE_INTEGER;
    this.maxChannels = options.maxChannels ?? Number.MAX_SAFE_INTEGER;
    this.maxScheduled = options.maxScheduled ?? Number.MAX_SAFE_INTEGER;
    this.maxQueuedReads = options.maxQueuedReads ?? Infinity;
    this.readQueue = new ReadQueue({
      connections: engine.readConnections - LOOKUP_CONNECTIONS,
      maxPerOrg: this.maxQueuedReads,
      timeoutMs: options.readTimeoutMs ?? Infinity,
    });
  }

  get queuedReads(): number {
    return this.readQueue.reads + this.lookups.activeCount + this.lookups.pendingCount;
  }

  /** For lookups by key and the hub's own short reads. */
  read<T>(work: Work<T>): Promise<T> {
    if (this.lookups.pendingCount >= this.maxQueuedReads) {
      return Promise.reject(unavailable(`More than ${this.maxQueuedReads} reads are waiting.`));
    }
    return this.lookups(() => this.engine.read(work));
  }

  /**
   * For lists, counts and searches, which wait in their org's own line and have a deadline. `work`
   * may be stopped and run again. Give the caller, not just its org, and it ends when they leave.
   */
  readFor<T>(asker: Asker | string, work: Work<T>): Promise<T> {
    const whose = typeof asker === 'string' ? { org: asker } : asker;
    const fileStaged = this.staged?.filingOfNow();
    return this.readQueue.run(whose, async (stop, loaded) => {
      await fileStaged?.();
      return this.engine.read((db) => runInterruptibly(db, work, stop, loaded));
    });
  }

  query<Row>(statement: Statement): Promise<Row[]> {
    return this.read((db) => db.query<Row>(statement));
  }

  /**
   * Runs `work` with every other writer excluded. If it throws, nothing of it is kept. Say if it
   * changes many `rows`, and fewer such writes are put in front of another org's.
   */
  write<T>(org: string, work: Work<T>, rows = 1): Promise<T> {
    const operation = Object.assign(async (tx: Connection) => [await work(tx)], { cost: rows });
    return this.writer.submit(org, operation, null, 1 + Math.floor(rows / IDS_PER_QUEUED_ROW));
  }

  async close(): Promise<void> {
    await this.writer.idle();
    await this.engine.close();
  }
}
