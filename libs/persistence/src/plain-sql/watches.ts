import sql from 'sql-template-tag';
import { type Asker, invalid, type Page, type Paging, readChannel } from '#domain';
import { type Database, UPKEEP } from '../database.js';
import type { Connection } from '../connection.js';
import { toPage } from '../lists.js';
import type { Table, Watch } from './table-watcher.js';
import { adoptWatches, forgetWatch, recordWatch } from './watch-records.js';
import { surveyWatches, type WatchedTable } from './watch-survey.js';

export interface WatchRequest {
  org: string;
  channel: string;
  table: string;
  /** All of them, unless given. */
  columns?: string[];
}

function columnOf({ name, columns }: Table, given: string): string {
  const column =
    columns.find((it) => it === given) ??
    columns.find((it) => it.toLowerCase() === given.toLowerCase());
  if (column !== undefined) return column;
  throw invalid(`The table "${name}" has no column "${given}". It has: ${columns.join(', ')}.`);
}

/** Turns the changes of an application's tables into notifies, by triggers on those tables. */
export class Watches {
  constructor(private readonly database: Database) {}

  /** Those of every org, for whoever has the database. */
  all(): Promise<WatchedTable[]> {
    return this.database.read((db) => this.survey(db));
  }

  async list(asker: Asker, paging: Paging): Promise<Page<WatchedTable>> {
    const { before = '', offset = 0 } = paging;
    const all = await this.database.readFor(asker, (db) => this.survey(db));
    const own = all.filter(({ org, table }) => org === asker.org && table > before);
    return toPage(own.slice(offset), paging, ({ table }) => table);
  }

  /** Replaces the table's watch, if it has one, with no change falling between the two. */
  add({ org, ...request }: WatchRequest): Promise<Watch> {
    const { watcher } = this.database.engine;
    return this.database.write(UPKEEP, async (tx) => {
      const channel = readChannel(request.channel);
      const orgs = await tx.query(sql`SELECT 1 FROM rowcast_orgs WHERE slug = ${org}`);
      if (orgs.length === 0) throw invalid(`There is no org "${org}".`);
      const table = await this.find(tx, request.table);
      const columns = new Set(request.columns?.map((it) => columnOf(table, it)) ?? table.columns);
      const watch = { org, channel, table, columns: [...columns] };
      await adoptWatches(tx, watcher);
      await watcher.remove(tx, table);
      await watcher.install(tx, watch);
      await recordWatch(tx, { ...watch, table: table.recordedAs, sentAs: table.name });
      return watch;
    });
  }

  /** Says whether the table was watched. It need not exist any more. */
  remove(name: string): Promise<boolean> {
    const { watcher } = this.database.engine;
    return this.database.write(UPKEEP, async (tx) => {
      await adoptWatches(tx, watcher);
      if (!(await watcher.describe(tx, name)) && (await forgetWatch(tx, name))) return true;
      const table = await this.find(tx, name);
      const wasRecorded = await forgetWatch(tx, table.recordedAs);
      return (await watcher.remove(tx, table)) || wasRecorded;
    });
  }

  private async survey(db: Connection): Promise<WatchedTable[]> {
    return (await surveyWatches(db, this.database.engine.watcher)).map(({ status }) => status);
  }

  private async find(tx: Connection, name: string): Promise<Table> {
    const table = await this.database.engine.watcher.describe(tx, name);
    if (!table) {
      throw invalid(`The database has no ordinary table "${name}". A view cannot be watched.`);
    }
    if (/^rowcast_/i.test(table.name)) throw invalid("Rowcast's own tables cannot be watched.");
    return table;
  }
}
