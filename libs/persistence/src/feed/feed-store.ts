import { Subject } from 'rxjs';
import sql, { raw, type Sql } from 'sql-template-tag';
import {
  cursorId,
  DEFAULT_ORG,
  type FeedEntry,
  type FeedPage,
  type FeedPosition,
  type FeedRows,
  type FeedStore,
  type HookEntry,
  type IdempotencyKey,
  notFound,
  type Receipt,
  type ResetReason,
} from '#domain';
import { ChannelLimit, tooManyChannels } from '../channels/channel-limit.js';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import type { Staging } from '../engine.js';
import { appendUnseen } from '../hooks/repeats.js';
import { limitTo } from '../lists.js';
import { bindable, reusable, type Statement } from '../statement.js';
import { appendOnce, requestName } from './receipts.js';
import { areWhole, CURSOR, readLargeRows, selectSmallRows, type SmallRow, toRows } from './rows.js';

const PAGE_ROWS = 256;

/** Bounds the time of one read, and so how long it pins the log, when an org's rows are sparse. */
const PAGE_SPAN = 20_000;

/** The header of an extra row, which says that rows are staged. So an idle poll is one query. */
const STAGED = 'staged';

const belowHorizon = (staging?: Staging): Sql =>
  staging ? sql`id < ${staging.horizon}` : sql`true`;

/** Its statement takes an id and a number of rows. */
function rowsAfter(staging?: Staging): Sql {
  const rows = selectSmallRows(
    sql`id > ${0} AND ${belowHorizon(staging)} ORDER BY id ${limitTo(0)}`,
  );
  if (!staging) return rows;
  return sql`(${rows}) UNION ALL SELECT NULL, NULL, '', '${raw(STAGED)}' WHERE ${staging.hasRows}`;
}

/** A large entry counts as a row for each 4 KiB, so that the queue and its groups are bounded in bytes. */
export const weightOf = (entries: FeedEntry[]): number =>
  entries.reduce((rows, { payload = '' }) => rows + 1 + (payload.length >> 12), 0);

async function locate(
  cursor: string,
  query: Connection['query'],
): Promise<FeedPosition | ResetReason> {
  const id = cursorId(cursor);
  if (id === null) return 'unknown';
  const [found] = await query<{ cursor: string | null; oldest: number }>(sql`
    SELECT (SELECT ${CURSOR} FROM rowcast_feed WHERE id = ${id}) AS cursor,
      (SELECT min(id) FROM rowcast_feed) AS oldest`);
  if (found?.cursor === cursor) return { id, cursor };
  return found && id < found.oldest ? 'pruned' : 'unknown';
}

export class SqlFeedStore implements FeedStore {
  readonly appended$ = new Subject<FeedEntry[]>();
  private lastTail: Promise<unknown> = Promise.resolve();
  private readonly rowsAfter: (values: unknown[]) => Statement;
  private readonly channelLimit: ChannelLimit;

  constructor(private readonly database: Database) {
    this.channelLimit = new ChannelLimit(database.maxChannels);
    this.rowsAfter = reusable(rowsAfter(database.engine.staging));
  }

  async append(org: string, entries: FeedEntry[], once?: IdempotencyKey): Promise<Receipt> {
    const request = requestName(org, once);
    const mayCreate = this.channelLimit.mayCreateAny(entries);
    const receipt = await this.database.writer.submit(
      org,
      mayCreate ? this.channelLimit.append : appendOnce,
      { org, entries, request },
      weightOf(entries),
    );
    if (!receipt) throw tooManyChannels(this.database.maxChannels);
    if (receipt.replayed) return receipt;
    if (mayCreate) this.channelLimit.noteCommitted(org, entries);
    this.appended$.next(entries);
    return receipt;
  }

  async appendForHook(org: string, hookId: string, entries: HookEntry[]): Promise<void> {
    const request = { org, hookId, entries };
    const unseen = await this.database.writer.submit(org, appendUnseen, request, weightOf(entries));
    if (!unseen) throw notFound('hook');
    if (unseen.length > 0) this.appended$.next(unseen);
  }

  async head(): Promise<FeedPosition> {
    await this.database.staged?.moveAll();
    const isWhole = belowHorizon(this.database.engine.staging);
    const [row] = await this.tail<{ cursor: string; newest: number }>(sql`
      SELECT ${CURSOR} AS cursor, (SELECT max(id) FROM rowcast_feed WHERE ${isWhole}) AS newest
      FROM rowcast_feed WHERE transient = 0 AND ${isWhole} ORDER BY id DESC LIMIT 1`);
    if (row) return { id: row.newest, cursor: row.cursor };
    // Pruning always leaves a row, so someone emptied the table by hand.
    await this.append(DEFAULT_ORG, [{ org: DEFAULT_ORG, kind: 'start' }]);
    return this.head();
  }

  /** Unless it is full there are no more rows, not even staged ones. */
  async readAfter({ id, cursor }: FeedPosition, limit: number): Promise<FeedRows> {
    const { staged } = this.database;
    const statement = this.rowsAfter([bindable(id), bindable(limit)]);
    for (let hasMovedAll = false; ;) {
      const stored = await this.tail<SmallRow>(statement);
      const isStaged = stored.at(-1)?.header === STAGED;
      if (isStaged) stored.pop();
      if (!staged || !isStaged || hasMovedAll || stored.length === limit)
        return this.complete(stored, { id, cursor }, limit);
      hasMovedAll = (await staged.move()).length === 0;
    }
  }

  readPage(org: string, after: number, upTo: number): Promise<FeedPage | null> {
    const end = Math.min(upTo, after + PAGE_SPAN);
    const where = sql`id > ${after} AND id <= ${end} AND org = ${org} AND transient = 0`;
    return this.database.readFor(org, async (db) => {
      const found = await db.query<SmallRow>(
        selectSmallRows(sql`${where} ORDER BY id ${limitTo(PAGE_ROWS)}`),
      );
      const stored = areWhole(found)
        ? found
        : await readLargeRows((statement) => db.query(statement), found, where);
      // Asked afterwards: pruning goes oldest first, so if the start is still there, all was.
      const [feed] = await db.query<{ oldest: number }>(
        sql`SELECT min(id) AS oldest FROM rowcast_feed`,
      );
      if (!feed || feed.oldest > after + 1) return null;
      const rows = toRows(stored, '');
      const isFull = found.length === PAGE_ROWS || rows.length < found.length;
      return { org, after, through: isFull ? (rows.at(-1)?.id ?? after) : end, rows };
    });
  }

  locate(cursor: string): Promise<FeedPosition | ResetReason> {
    return locate(cursor, (statement) => this.database.query(statement));
  }

  locateTail(cursor: string): Promise<FeedPosition | ResetReason> {
    return locate(cursor, (statement) => this.tail(statement));
  }

  private async complete(found: SmallRow[], after: FeedPosition, limit: number): Promise<FeedRows> {
    const stored = areWhole(found)
      ? found
      : await readLargeRows((statement) => this.tail(statement), found, sql`id > ${after.id}`);
    const rows = toRows(stored, after.cursor);
    this.channelLimit.noteTailed(rows);
    return { rows, isFull: found.length === limit || rows.length < found.length };
  }

  /** One at a time. */
  private tail<Row>(statement: Statement): Promise<Row[]> {
    const query = (): Promise<Row[]> => this.database.engine.tailing.query(statement);
    return (this.lastTail = this.lastTail.then(query, query));
  }
}
