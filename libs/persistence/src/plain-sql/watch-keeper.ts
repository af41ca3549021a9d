import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '#domain';
import type { Connection } from '../connection.js';
import { type Database, UPKEEP } from '../database.js';
import { forgetWatch, readRecords, recordWatch } from './watch-records.js';
import { faultOf, recordedTable, type SurveyedWatch, surveyWatches } from './watch-survey.js';

const LOOK_EVERY_MS = 1000;
const LONGEST_RETRY_MS = 30_000;

export interface WatchReports {
  warn(message: string): void;
  fail(error: unknown): void;
}

const needsTriggers = ({ status }: SurveyedWatch): boolean =>
  status.state === 'lost' || status.state === 'outdated';

const isRenamed = ({ status, record }: SurveyedWatch): boolean => status.table !== record.table;

function reinstalled({ status, table }: SurveyedWatch, sent: string[]): string {
  const unsent = table?.columns.filter((column) => !sent.includes(column)) ?? [];
  return [
    `${faultOf(status)} It is reinstalled with the columns: ${sent.join(', ')}.`,
    status.state === 'lost' && 'Changes made meanwhile were not sent.',
    status.missingColumns.length > 0 && `Gone from the table: ${status.missingColumns.join(', ')}.`,
    unsent.length > 0 && `Not sent, unless "rowcast watch" chooses them: ${unsent.join(', ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function unrepaired(watch: SurveyedWatch): string {
  const { status, record } = watch;
  return needsTriggers(watch)
    ? `${faultOf(status)} It cannot be reinstalled yet`
    : `The watched table "${record.table}" is now "${status.table}". That cannot be recorded yet`;
}

/** Reinstalls the watches that an application's migrations undo. Every process may. */
export class WatchKeeper {
  private readonly stopping = new AbortController();
  private looking?: Promise<void>;
  /** The schema as last seen, and when it is next to be compared with the records. */
  private seen?: { shape: string; dueAt: number; retryMs: number };
  /** The warnings that still hold, each of which is given once. */
  private standing: string[] = [];

  constructor(private readonly database: Database) {}

  /** Resolves after the first look, so that a start which follows a migration misses no change. */
  async start(reports: WatchReports): Promise<void> {
    const look = (): Promise<void> =>
      this.look(reports).catch((error: unknown) => reports.fail(error));
    const pause = (): Promise<boolean> =>
      sleep(LOOK_EVERY_MS, true, { signal: this.stopping.signal }).catch(() => false);
    const first = look();
    this.looking = first.then(async () => {
      while (await pause()) await look();
    });
    await first;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.looking;
  }

  private async look(reports: WatchReports): Promise<void> {
    const { watcher } = this.database.engine;
    const shape = await this.database.read(async (db) => {
      const records = await readRecords(db);
      return records.length === 0 ? '' : JSON.stringify([records, await watcher.fingerprint(db)]);
    });
    if (this.seen?.shape !== shape) {
      const isFirst = !this.seen;
      this.seen = { shape, dueAt: 0, retryMs: LOOK_EVERY_MS / 2 };
      // A migration may be between two of its steps, so the schema must first keep still.
      if (!isFirst) return;
    }
    const { seen } = this;
    if (performance.now() < seen.dueAt) return;
    const watches = shape ? await this.database.read((db) => surveyWatches(db, watcher)) : [];
    const isDone = await this.repairAll(watches, reports);
    seen.dueAt = isDone ? Infinity : performance.now() + seen.retryMs;
    seen.retryMs = Math.min(seen.retryMs * 2, LONGEST_RETRY_MS);
  }

  private async repairAll(watches: SurveyedWatch[], reports: WatchReports): Promise<boolean> {
    const standing: string[] = [];
    let isDone = true;
    for (const watch of watches) {
      const fault = faultOf(watch.status);
      if (!needsTriggers(watch) && fault) standing.push(fault);
      if (!needsTriggers(watch) && !isRenamed(watch)) continue;
      try {
        const warning = await this.database.write(UPKEEP, (tx) => this.repair(tx, watch));
        if (warning) reports.warn(warning);
      } catch (error) {
        isDone = false;
        standing.push(`${unrepaired(watch)}: ${messageOf(error)}`);
      }
    }
    for (const warning of standing) if (!this.standing.includes(warning)) reports.warn(warning);
    this.standing = standing;
    return isDone;
  }

  private async repair(tx: Connection, { status }: SurveyedWatch): Promise<string | null> {
    const { watcher } = this.database.engine;
    // Another process may have got the lock first.
    const watch = (await surveyWatches(tx, watcher)).find((it) => it.status.table === status.table);
    if (!watch?.table) return null;
    const { record, table } = watch;
    // While another table has the old name, this may be a rebuild that has yet to drop the old one.
    if (isRenamed(watch) && !(await recordedTable(tx, watcher, record.table))) {
      await forgetWatch(tx, record.table);
      await recordWatch(tx, { ...record, table: table.recordedAs });
    }
    if (!needsTriggers(watch)) return null;
    const columns = record.columns.filter((column) => table.columns.includes(column));
    await watcher.restore(tx, { ...record, table: { ...table, name: record.sentAs }, columns });
    return reinstalled(watch, columns);
  }
}
