import { Injectable } from '@nestjs/common';
import { filter, map, mergeMap, type Observable } from 'rxjs';
import {
  type Draft,
  invalidField,
  iso,
  parseInstant,
  readChannel,
  textProblem,
} from '../../domain/src/index.js';
import { RowcastConnection } from './connection.js';
import { isMessageOn, messageOf, type RowcastMessage } from './message.js';
import { refuseSecondSqlite } from './second-sqlite.js';

export type RowcastDraft = Omit<Draft, 'transient' | 'form' | 'sendAt'> & {
  /** Publish it then. A text is read as the REST route reads it. */
  sendAt?: Date | string | number;
};

/** What is used of a TypeORM `EntityManager`, so that one of any version of TypeORM fits. */
interface EntityManager {
  readonly connection?: object;
  query(text: string, values: unknown[]): Promise<unknown>;
}

/** The drivers would silently replace half a surrogate pair, so it is refused before them. */
function toText(field: string, value: unknown): string | null {
  if (value == null) return null;
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const problem = textProblem(text);
  if (problem) throw invalidField(field, problem);
  return text;
}

function toTime(sendAt: RowcastDraft['sendAt']): string | null {
  if (sendAt == null || sendAt === '') return null;
  const instant = parseInstant(String(sendAt instanceof Date ? sendAt.toJSON() : sendAt));
  if ('problem' in instant) throw invalidField('sendAt', instant.problem);
  return iso(instant.first);
}

@Injectable()
export class RowcastService {
  /** @internal */
  constructor(private readonly connection: RowcastConnection) {}

  /** What is committed on the channel while you are subscribed. It completes at shutdown. */
  listen(channel: string): Observable<RowcastMessage> {
    const { feed, org } = this.connection;
    const name = readChannel(channel);
    return feed.batches$.pipe(
      mergeMap(({ rows }) => rows),
      filter((row) => isMessageOn(row, org, name)),
      map(messageOf),
    );
  }

  /**
   * Sends text, or any other value as JSON. With the manager of a transaction, it is sent if and
   * when that commits.
   */
  notify(channel: string, payload?: unknown, manager?: EntityManager): Promise<void> {
    return this.insert('rowcast_notify', { channel, payload }, manager);
  }

  /** The same for a whole notification, which also goes into history and inboxes. */
  async publish({ sendAt, ...draft }: RowcastDraft, manager?: EntityManager): Promise<void> {
    const time = toTime(sendAt);
    await this.insert('rowcast_publish', time ? { ...draft, send_at: time } : draft, manager);
  }

  private async insert(
    view: 'rowcast_notify' | 'rowcast_publish',
    fields: object,
    manager?: EntityManager,
  ): Promise<void> {
    const { storage, org, options } = this.connection;
    if (manager?.connection) refuseSecondSqlite(manager.connection, options);
    const texts = Object.entries(fields).map(([name, it]) => [name, toText(name, it)] as const);
    await storage.views.insert(view, { ...Object.fromEntries(texts), org }, manager);
  }
}
