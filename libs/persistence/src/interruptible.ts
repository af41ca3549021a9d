import { setTimeout as sleep } from 'node:timers/promises';
import sql from 'sql-template-tag';
import type { Connection, ReadConnection, Work } from './connection.js';
import type { Statement } from './statement.js';
import type { Stop } from './stop.js';

/** An interrupt misses a statement that has yet to start, so it is repeated. */
const REPEAT_MS = 50;

function bytesOf(rows: unknown[]): number {
  let bytes = 0;
  for (const row of rows as Record<string, unknown>[]) {
    for (const column in row) {
      const value = row[column];
      if (typeof value === 'string') bytes += value.length;
    }
  }
  return bytes;
}

type Read<T> = Work<T> & { begin?: Statement };

/** Has the read run in the transaction that `begin` starts, which is ended even if it is stopped. */
export const inTransaction = <T>(begin: Statement, work: Work<T>): Read<T> =>
  Object.assign((db: Connection) => work(db), { begin });

/** Runs `work` until `stop` is requested. The connection is fit to be lent again when this settles. */
export async function runInterruptibly<T>(
  db: ReadConnection,
  work: Read<T>,
  stop: Stop,
  loaded: (bytes: number) => void,
): Promise<T> {
  let isRunning = true;
  let interrupting: Promise<void> | undefined;
  const interrupt = async (): Promise<void> => {
    while (isRunning) {
      await (interrupting = db.interrupt());
      await sleep(REPEAT_MS);
    }
  };
  async function query<Row>(statement: Statement): Promise<Row[]> {
    stop.throwIfRequested();
    const rows = await db.query<Row>(statement);
    loaded(bytesOf(rows));
    return rows;
  }
  stop.throwIfRequested();
  stop.onRequest = () => void interrupt();
  try {
    if (work.begin) await db.query(work.begin);
    return await work({ manager: db.manager, plansByStatistics: db.plansByStatistics, query });
  } finally {
    isRunning = false;
    await interrupting;
    // It fails only if there is no transaction to end.
    if (work.begin) await db.query(sql`ROLLBACK`).catch(() => undefined);
  }
}
