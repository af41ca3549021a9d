import type { Subject } from 'rxjs';
import sql, { empty, join, type Sql } from 'sql-template-tag';
import {
  conflict,
  type FeedEntry,
  type IdempotencyKey,
  type NewOutboxRow,
  type Notification,
  type Page,
  type Paging,
  type Reader,
  type Receipt,
  SCHEDULED_KIND,
  type ScheduleStore,
  type Scope,
} from '#domain';
import { ChannelLimit, tooManyChannels } from '../channels/channel-limit.js';
import type { Connection } from '../connection.js';
import type { Database } from '../database.js';
import { weightOf } from '../feed/feed-store.js';
import { type AppendRequest, appendUnlessRepeated, requestName } from '../feed/receipts.js';
import { invalidBefore, limitTo, toPageWithin } from '../lists.js';
import { announceOutbox, insertRows } from '../outbox/add.js';
import { publishScheduled } from './publish.js';
import { payloadOf, scheduledOf, waitingIn } from './rows.js';

const isImmediate = ({ schedule }: FeedEntry): boolean => !schedule;

/** `seq` is the feed's head, which tells a deleted channel's rows from those of its successor. */
function rowsOf(entries: FeedEntry[], seq: number): NewOutboxRow[] {
  return entries.flatMap(({ schedule, org, subject, channel, payload = '' }) => {
    if (!schedule) return [];
    return {
      org,
      kind: SCHEDULED_KIND,
      isJob: true,
      dueAt: schedule.dueAt,
      userId: schedule.senderId,
      notificationId: subject,
      channel,
      seq,
      payload: payloadOf(payload, schedule.asAdmin),
    };
  });
}

function laterThan({ before }: Paging): Sql {
  if (before === undefined) return empty;
  const [, dueAt, id] = /^(\d{1,15})-(.+)$/.exec(before) ?? [];
  if (!id) throw invalidBefore();
  return sql`AND (due_at, id) > (${Number(dueAt)}, ${id})`;
}

export class SqlScheduleStore implements ScheduleStore {
  private readonly channelLimit: ChannelLimit;

  constructor(
    private readonly database: Database,
    private readonly appended$: Subject<FeedEntry[]>,
  ) {
    this.channelLimit = new ChannelLimit(database.maxChannels);
  }

  async append(org: string, entries: FeedEntry[], once?: IdempotencyKey): Promise<Receipt> {
    const receipt = await this.database.writer.submit(
      org,
      this.appendOnce,
      { org, entries, request: requestName(org, once) },
      weightOf(entries),
    );
    if (!receipt.replayed) this.appended$.next(entries.filter(isImmediate));
    return receipt;
  }

  list(reader: Reader, scope: Scope, paging: Paging): Promise<Page<Notification>> {
    const { limit, offset = 0 } = paging;
    const { maxPageBytes } = this.database;
    const own = scope === 'mine' ? sql`AND user_id = ${reader.id}` : empty;
    return this.database.readFor(reader, async (db) => {
      const found = await db.query<{ id: string; due_at: number; bytes: number }>(sql`
        SELECT id, due_at, octet_length(payload) AS bytes
        FROM ${waitingIn(reader.org)} ${own} ${laterThan(paging)}
        ORDER BY due_at, id ${limitTo(limit + 1)} OFFSET ${offset}`);
      const { items, next } = toPageWithin(
        found,
        paging,
        maxPageBytes,
        (it) => `${it.due_at}-${it.id}`,
      );
      if (items.length === 0) return { items: [], next };
      const rows = await db.query<{ payload: string }>(sql`
        SELECT payload FROM ${waitingIn(reader.org)} AND id IN (${join(items.map(({ id }) => id))})
        ORDER BY due_at, id`);
      return { items: rows.map((row) => scheduledOf(row).notification), next };
    });
  }

  async publish(org: string, rowId: string): Promise<string | null> {
    const outcome = await this.database.write(org, (tx) =>
      publishScheduled(tx, org, rowId, this.database.maxChannels),
    );
    if (typeof outcome === 'string') return outcome;
    this.appended$.next(outcome);
    return null;
  }

  private readonly appendOnce = (tx: Connection, requests: AppendRequest[]): Promise<Receipt[]> =>
    appendUnlessRepeated(tx, requests, async (_, fresh) => {
      const receipts: Receipt[] = [];
      for (const request of fresh) receipts.push(await this.store(tx, request));
      return receipts;
    });

  private async store(tx: Connection, { org, entries }: AppendRequest): Promise<Receipt> {
    const { maxScheduled, maxChannels } = this.database;
    const [{ waiting, head } = { waiting: 0, head: 0 }] = await tx.query<{
      waiting: number;
      head: number;
    }>(sql`
      SELECT (SELECT count(*) FROM ${waitingIn(org)}) AS waiting, (SELECT max(id) FROM rowcast_feed) AS head`);
    const rows = rowsOf(entries, head);
    if (waiting + rows.length > maxScheduled) {
      throw conflict(
        `An org may have at most ${maxScheduled} notifications scheduled (MAX_SCHEDULED).`,
      );
    }
    await insertRows(tx, rows);
    await announceOutbox(tx, org);
    const [published] = await this.channelLimit.append(tx, [
      { org, entries: entries.filter(isImmediate), request: null },
    ]);
    if (!published) throw tooManyChannels(maxChannels);
    return {
      ...published,
      payloads: entries.map(({ payload = '' }) => payload),
      isScheduled: true,
    };
  }
}
