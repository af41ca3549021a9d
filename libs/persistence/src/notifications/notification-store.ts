import sql from 'sql-template-tag';
import {
  type Actor,
  type Asker,
  changedFields,
  type Delivery,
  type NamedUser,
  notFound,
  type Notification,
  type NotificationFilter,
  type NotificationStore,
  type Page,
  type Paging,
  rankOf,
  type Reader,
  type Scope,
  type Sighting,
  type SocketCount,
  STATUSES,
} from '#domain';
import { audit } from '../accounts/audit-store.js';
import { type Database, UPKEEP } from '../database.js';
import type { Connection } from '../connection.js';
import { appendToFeed } from '../feed/append.js';
import { addressedTo, asBit, inAudience, onReadableChannel, sentBy } from './audience.js';
import { addSocketCounts, readDelivery, readReaders, readUsersWho } from './delivery.js';
import { type ListedRow, notificationOf, readListing } from './listing.js';
import { storeRevision } from './revise.js';
import type { SearchIndexer } from './search-indexer.js';

const ANYTHING = sql`1 = 1`;

/** The whole org, by way of an index that is there anyway. */
const EVERY_STATUS = STATUSES.map((status) => sql`n.status = ${status}`);

export async function sight(
  db: Connection,
  reader: Reader,
  id: string,
): Promise<(Sighting & { seq: number }) | null> {
  const [row] = await db.query<ListedRow & { heard: number }>(sql`
    SELECT n.seq, n.document, ${asBit(inAudience(reader))} AS heard
    FROM rowcast_notifications n WHERE n.id = ${id} AND n.org = ${reader.org}`);
  if (!row) return null;
  return { seq: row.seq, notification: notificationOf(row), inAudience: row.heard === 1 };
}

export class SqlNotificationStore implements NotificationStore {
  constructor(
    private readonly database: Database,
    private readonly indexer: SearchIndexer,
  ) {}

  find(reader: Reader, id: string): Promise<Sighting | null> {
    return this.database.readFor(reader, (db) => sight(db, reader, id));
  }

  async list(
    reader: Reader,
    scope: Scope,
    filter: NotificationFilter,
    paging: Paging,
  ): Promise<Page<Notification>> {
    if (filter.q) await this.indexer.beforeSearch(reader.org);
    const audiences =
      scope === 'org'
        ? EVERY_STATUS
        : [onReadableChannel(reader), addressedTo(reader), sentBy(reader)];
    const branches = [{ where: ANYTHING }];
    const maxBytes = this.database.maxPageBytes;
    const listing = { reader, filter, paging, maxBytes, audiences, branches };
    const { search } = this.database.engine;
    const { items, next } = await this.database.readFor(reader, (db) =>
      readListing(db, search, listing),
    );
    return { items: items.map(notificationOf), next };
  }

  revise(
    reader: Reader,
    id: string,
    kind: 'item.updated' | 'item.answered',
    change: (current: Sighting) => Notification,
    editor?: Actor,
  ): Promise<Notification> {
    const { org } = reader;
    return this.database.write(org, async (tx) => {
      const current = await sight(tx, reader, id);
      if (!current) throw notFound('notification');
      const { seq, notification: before } = current;
      const after = change(current);
      await storeRevision(tx, this.database.engine.search, { org, seq, before, after });
      await appendToFeed(tx, [
        {
          org,
          kind,
          subject: id,
          channel: after.channel,
          recipientId: after.recipient,
          witnessId: after.sender?.id,
          // An inbox must hear of an item that leaves it as well as of one that enters.
          rank: Math.max(rankOf(before.priority), rankOf(after.priority)),
          payload: JSON.stringify(after),
        },
      ]);
      if (editor && editor.id !== before.sender?.id) {
        // No text, which would outlive the notification.
        const details = { fields: changedFields(before, after) };
        await audit(tx, editor, { action: 'notification.updated', target: id, details });
      }
      return after;
    });
  }

  delivery(asker: Asker, id: string): Promise<Delivery> {
    return this.database.readFor(asker, (db) => readDelivery(db, asker.org, id));
  }

  readers(asker: Asker, id: string, paging: Paging): Promise<Page<NamedUser>> {
    return this.database.readFor(asker, (db) => readReaders(db, asker.org, id, paging));
  }

  usersWho(
    asker: Asker,
    flag: 'delivered' | 'read',
    ids: string[],
  ): Promise<Map<string, string[]> | null> {
    const { maxPageBytes } = this.database;
    return this.database.readFor(asker, (db) =>
      readUsersWho(db, asker.org, flag, ids, maxPageBytes),
    );
  }

  addSocketCounts(counts: SocketCount[]): Promise<void> {
    return this.database.write(UPKEEP, (tx) => addSocketCounts(tx, counts));
  }
}
