import type { Connection, Work } from './connection.js';

/** Does the work of several requests at once, and gives their results in the same order. */
export interface Operation<In, Out> {
  (tx: Connection, inputs: In[]): Promise<Out[]>;

  /**
   * The same work as one statement, which needs no transaction around it, if these allow that.
   * Should the statement fail, the operation itself is run.
   */
  asOneStatement?(inputs: In[]): Work<Out[]> | null;

  /** How many rows it changes, if that is more than it counts as while it waits. */
  readonly cost?: number;
}

export interface Job {
  operation: Operation<unknown, unknown>;
  input: unknown;
  rows: number;
  deadline: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Line {
  jobs: Job[];
  rows: number;
}

/** Bounds how long one transaction holds the write lock. */
const ROWS_PER_GROUP = 1000;

/** What it costs, in rows, that a job cannot be done together with the one before it. */
const COST_OF_A_RUN = 10;

/** A line for each org. Every org that waits has a share of each group, so none can starve. */
export class WriteQueue {
  rows = 0;
  private readonly lines = new Map<string, Line>();

  rowsOf(org: string): number {
    return this.lines.get(org)?.rows ?? 0;
  }

  add(org: string, job: Job): void {
    const line = this.lines.get(org) ?? { jobs: [], rows: 0 };
    this.lines.set(org, line);
    line.jobs.push(job);
    line.rows += job.rows;
    this.rows += job.rows;
  }

  /** All that is waiting, if it is of one org. It stays in the queue. */
  soleLine(): Job[] {
    const [line] = this.lines.values();
    return line && this.lines.size === 1 ? [...line.jobs] : [];
  }

  /** Removes jobs that are at the front of their line. */
  remove(jobs: Job[]): void {
    const doomed = new Set(jobs);
    this.takeWhile((job) => doomed.has(job));
  }

  /** Deadlines rise along a line, so the latest one leaves out the jobs that came after a moment. */
  takeGroup(latestDeadline = Infinity): Job[] {
    const share = ROWS_PER_GROUP / this.lines.size;
    return this.takeWhile((job, costSoFar) => costSoFar < share && job.deadline <= latestDeadline);
  }

  takeExpired(now: number): Job[] {
    return this.takeWhile((job) => job.deadline <= now);
  }

  private takeWhile(wanted: (job: Job, costSoFar: number) => boolean): Job[] {
    const taken: Job[] = [];
    for (const [org, line] of this.lines) {
      let count = 0;
      let rows = 0;
      let cost = 0;
      for (const job of line.jobs) {
        if (!wanted(job, cost)) break;
        if (job.operation !== line.jobs[count - 1]?.operation) cost += COST_OF_A_RUN;
        cost += job.operation.cost ?? job.rows;
        count += 1;
        rows += job.rows;
      }
      taken.push(...line.jobs.splice(0, count));
      line.rows -= rows;
      this.rows -= rows;
      if (line.jobs.length === 0) this.lines.delete(org);
    }
    return taken;
  }
}
