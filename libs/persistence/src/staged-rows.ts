import sql, { type Sql } from 'sql-template-tag';
import type { Engine, Staging } from './engine.js';
import { withOnePlan } from './statement.js';
import type { Operation } from './write-queue.js';
import type { Writer } from './writer.js';

/** Its line in the Writer's queue, which no slug can name. */
const LINE = ' staged';

/** Lets a read see what applications have committed, by having the Writer move it first. */
export class StagedRows {
  /** The Writer moves rows before any write, so this one only has to look. */
  private readonly findGaps: Operation<null, string[]> = async (tx, requests) => {
    const gaps = await this.staging.gaps(tx);
    return requests.map(() => gaps);
  };

  /** Shared by the reads that have arrived since the last one started. */
  private nextFiling?: { started?: Promise<void> };

  constructor(
    private readonly engine: Engine,
    private readonly staging: Staging,
    private readonly writer: Writer,
  ) {}

  /** Gives each earlier commit its place in the feed, and names the gaps that are still open. */
  move(): Promise<string[]> {
    return this.writer.submit(LINE, this.findGaps, null);
  }

  /**
   * For a read that has to wait its turn: gives a later `fileNotifications` for what is committed
   * by now. One that another read has started meanwhile serves as well.
   */
  filingOfNow(): () => Promise<void> {
    const next = (this.nextFiling ??= {});
    return () => {
      if (this.nextFiling === next) this.nextFiling = undefined;
      return (next.started ??= this.fileNotifications().catch((error: unknown) => {
        next.started = undefined;
        throw error;
      }));
    };
  }

  /** Resolves once history has every notification that was committed before the call. */
  async fileNotifications(): Promise<void> {
    if (await this.holds(this.staging.hasNotifications)) await this.move();
  }

  /** Resolves once the feed has every row that was committed before the call. */
  async moveAll(): Promise<void> {
    if (!(await this.holds(this.staging.hasRows))) return;
    for (let awaited = await this.move(); awaited.length > 0;) {
      const open = await this.move();
      awaited = awaited.filter((gap) => open.includes(gap));
    }
  }

  private async holds(condition: Sql): Promise<boolean> {
    const found = await this.engine.read((db) =>
      db.query(withOnePlan(sql`SELECT 1 WHERE ${condition}`)),
    );
    return found.length > 0;
  }
}
