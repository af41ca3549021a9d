import type { Work } from './connection.js';
import type { Engine } from './engine.js';
import { ReadQueue } from './read-queue.js';
import { StagedRows } from './staged-rows.js';
import type { Statement } from './statement.js';
import { Writer, type WriterOptions } from './writer.js';

/** The org under which the hub queues its own upkeep. No slug can be empty. */
export const UPKEEP = '';

export interface DatabaseOptions extends WriterOptions {
  /** How many reads one org may have waiting. A command that serves nobody needs no limit. */
  maxQueuedReads?: number;
}

/** What the stores see of the database: reads of committed rows, and writes through the Writer. */
export class Database {
  readonly writer: Writer;
  readonly readQueue: ReadQueue;
  readonly staged?: StagedRows;

  constructor(
    readonly engine: Engine,
    options: DatabaseOptions,
  ) {
    this.writer = new Writer(engine, options);
    this.readQueue = new ReadQueue(options.maxQueuedReads ?? Infinity);
    this.staged = engine.staging && new StagedRows(engine, engine.staging, this.writer);
  }

  /** For lookups by key and the hub's own reads. */
  read<T>(work: Work<T>): Promise<T> {
    return this.readQueue.run(null, () => this.engine.read(work));
  }

  /** For lists, counts and searches: what an org asks for waits in that org's own line. */
  readFor<T>(org: string, work: Work<T>): Promise<T> {
    return this.readQueue.run(org, async () => {
      await this.staged?.fileNotifications();
      return this.engine.read(work);
    });
  }

  query<Row>(statement: Statement): Promise<Row[]> {
    return this.read((db) => db.query<Row>(statement));
  }

  /** Runs `work` with every other writer excluded. If it throws, nothing of it is kept. */
  write<T>(org: string, work: Work<T>): Promise<T> {
    return this.writer.submit(org, async (tx) => [await work(tx)], null);
  }

  async close(): Promise<void> {
    await this.writer.idle();
    await this.engine.close();
  }
}
