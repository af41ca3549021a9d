import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Subject } from 'rxjs';
import sql from 'sql-template-tag';
import { unavailable } from '#domain';
import type { Connection } from './connection.js';
import type { Engine } from './engine.js';
import { type Job, type Operation, WriteQueue } from './write-queue.js';

export interface WriterOptions {
  /** How long a write may wait for the database before it is refused. */
  writeTimeoutMs: number;
  /** How many rows one org may have waiting. */
  maxQueuedWrites: number;
}

const GATHERING_TURNS = 2;

type Settlement = () => void;

/**
 * The only user of the writing connection. It commits whatever is waiting as one transaction, with
 * no timer: the busier the hub, the more rows share one flush to disk.
 */
export class Writer {
  readonly commits$ = new Subject<void>();
  private readonly queue = new WriteQueue();
  private running: Promise<void> | null = null;
  private lastProgressAt = 0;

  constructor(
    private readonly engine: Engine,
    private readonly options: WriterOptions,
  ) {}

  get queuedRows(): number {
    return this.queue.rows;
  }

  /** For how long writes have been waiting with none getting through. */
  get stalledMs(): number {
    return this.running ? performance.now() - this.lastProgressAt : 0;
  }

  /** Resolves once the result is durable. Neighbours with the same operation are run together. */
  submit<In, Out>(org: string, operation: Operation<In, Out>, input: In, rows = 1): Promise<Out> {
    const { maxQueuedWrites, writeTimeoutMs } = this.options;
    if (this.queue.rowsOf(org) >= maxQueuedWrites) {
      return Promise.reject(unavailable(`More than ${maxQueuedWrites} writes are waiting.`));
    }
    return new Promise<Out>((resolve, reject) => {
      const deadline = performance.now() + writeTimeoutMs;
      this.queue.add(org, { operation, input, rows, deadline, resolve, reject } as Job);
      this.running ??= this.run();
    });
  }

  async idle(): Promise<void> {
    await this.running;
  }

  private async run(): Promise<void> {
    this.lastProgressAt = performance.now();
    let isLocked = false;
    do {
      await this.gather();
      try {
        if (!isLocked && (await this.commitAsOneStatement())) continue;
        isLocked = !(await this.engine.tryBegin());
        await (isLocked ? this.waitForLock() : this.commitNextGroup());
      } catch (error) {
        for (const job of this.queue.takeGroup()) job.reject(error);
      }
    } while (this.queue.rows > 0);
    this.running = null;
  }

  /**
   * Lets the requests that are already in the sockets join this group, those of the clients that
   * were just responded to among them. A commit costs about as much as twenty rows.
   */
  private async gather(): Promise<void> {
    // The first turn ends before the sockets are read again.
    await nextTurn();
    for (let turn = 0, rows = 0; turn < GATHERING_TURNS && this.queue.rows > rows; turn++) {
      rows = this.queue.rows;
      await nextTurn();
    }
  }

  /**
   * The usual group, a run of publishes, is one insert. Sent by itself it takes one trip to the
   * database instead of five. If it fails it has left nothing, and a transaction sorts out why.
   */
  private async commitAsOneStatement(): Promise<boolean> {
    const jobs = this.queue.soleLine();
    const operation = jobs[0]?.operation;
    if (!this.engine.autocommit || jobs.some((job) => job.operation !== operation)) return false;
    const statement = operation?.asOneStatement?.(jobs.map((job) => job.input));
    const results = statement && (await this.engine.autocommit(statement).catch(() => null));
    if (!results) return false;
    this.queue.remove(jobs);
    this.lastProgressAt = performance.now();
    this.commits$.next();
    jobs.forEach((job, index) => job.resolve(results[index]));
    return true;
  }

  /** What applications have staged goes first, so a write follows every commit that preceded it. */
  private async commitNextGroup(): Promise<void> {
    const { staging, writing } = this.engine;
    if (!staging) return this.commit(this.queue.takeGroup());
    // A job that arrives during the move may follow a commit that the move did not see.
    const latestDeadline = performance.now() + this.options.writeTimeoutMs;
    const isDone = await staging.move(writing).catch(async (error: unknown) => {
      await writing.query(sql`ROLLBACK`).catch(() => undefined);
      throw error;
    });
    if (isDone) return this.commit(this.queue.takeGroup(latestDeadline));
    await this.engine.commit();
    this.lastProgressAt = performance.now();
    this.commits$.next();
    this.refuseExpired();
  }

  private refuseExpired(): void {
    for (const job of this.queue.takeExpired(performance.now())) {
      const waited = this.options.writeTimeoutMs;
      job.reject(unavailable(`Another writer held the database for more than ${waited} ms.`));
    }
  }

  private async waitForLock(): Promise<void> {
    this.refuseExpired();
    // A sibling replica lets go within milliseconds; a longer hold is not worth spinning on.
    await sleep(this.stalledMs < 250 ? 1 : 20);
  }

  private async commit(group: Job[]): Promise<void> {
    const tx = this.engine.writing;
    const settlements: Settlement[] = [];
    try {
      if (group.length === 1) settlements.push(await perform(tx, group));
      else settlements.push(...(await isolateEach(tx, runsOf(group))));
      await this.engine.commit();
    } catch (error) {
      // After some faults the database has already rolled back, and says so.
      await tx.query(sql`ROLLBACK`).catch(() => undefined);
      for (const job of group) job.reject(error);
      return;
    } finally {
      this.lastProgressAt = performance.now();
    }
    this.commits$.next();
    for (const settle of settlements) settle();
  }
}

function runsOf(jobs: Job[]): Job[][] {
  const runs: Job[][] = [];
  for (const job of jobs) {
    const run = runs.at(-1);
    if (run?.[0]?.operation === job.operation) run.push(job);
    else runs.push([job]);
  }
  return runs;
}

async function perform(tx: Connection, run: Job[]): Promise<Settlement> {
  const inputs = run.map((job) => job.input);
  const results = await run[0]?.operation(tx, inputs);
  return () => run.forEach((job, index) => job.resolve(results?.[index]));
}

/** The last savepoint is left for the commit to release, which saves a trip to the database. */
async function isolateEach(tx: Connection, runs: Job[][]): Promise<Settlement[]> {
  const settlements: Settlement[] = [];
  for (const run of runs) {
    settlements.push(...(await isolate(tx, run)));
    if (run !== runs.at(-1)) await tx.query(sql`RELEASE run`);
  }
  return settlements;
}

/** Keeps a failure to the job that caused it. It leaves its savepoint open. */
async function isolate(tx: Connection, run: Job[]): Promise<Settlement[]> {
  await tx.query(sql`SAVEPOINT run`);
  try {
    return [await perform(tx, run)];
  } catch (error) {
    await tx.query(sql`ROLLBACK TO run`).catch(() => {
      throw error;
    });
    if (run.length === 1) return [() => run[0]?.reject(error)];
    const settlements = await isolateEach(
      tx,
      run.map((job) => [job]),
    );
    await tx.query(sql`RELEASE run`);
    return settlements;
  }
}
