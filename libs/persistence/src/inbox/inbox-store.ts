import {
  ACTION_EFFECTS,
  type BulkResult,
  conflict,
  endsSnooze,
  eventFor,
  type InboxAction,
  type InboxItem,
  type InboxStore,
  type InboxView,
  type NotificationFilter,
  type Page,
  type Paging,
  type Preference,
  type Reader,
  type Selection,
  thresholdOf,
} from '#domain';
import type { Connection } from '../connection.js';
import type { Database } from '../database.js';
import { PreferenceEntity } from '../entities.js';
import { appendToFeed } from '../feed/append.js';
import { addressedTo, onReadableChannel } from '../notifications/audience.js';
import { readListing } from '../notifications/listing.js';
import type { SearchIndexer } from '../notifications/search-indexer.js';
import { acknowledgeTogether, MOST_SHARED_IDS } from './acknowledgements.js';
import {
  findActable,
  itemOf,
  type ItemRow,
  ownEvent,
  requireItem,
  setState,
  stateColumns,
} from './items.js';
import {
  clearExceptions,
  EXCEPTIONS_PER_STEP,
  flagsOf,
  joinStates,
  moveWatermark,
  readWatermarks,
} from './watermarks.js';
import { countSelection, readSelection } from './selection.js';
import { forgetSnoozes, snooze, unsnooze, wakeIfDue } from './snoozes.js';
import { countUnread } from './unread-count.js';
import { branchesOfView } from './views.js';

export class SqlInboxStore implements InboxStore {
  constructor(
    private readonly database: Database,
    private readonly indexer: SearchIndexer,
  ) {}

  async list(
    reader: Reader,
    view: InboxView,
    filter: NotificationFilter,
    paging: Paging,
  ): Promise<Page<InboxItem>> {
    if (filter.q) await this.indexer.beforeSearch(reader.org);
    return this.database.readFor(reader, async (db) => {
      const watermarks = await readWatermarks(db, reader);
      const { items, next } = await readListing<ItemRow>(db, this.database.engine.search, {
        reader,
        filter,
        paging,
        maxBytes: this.database.maxPageBytes,
        audiences: [onReadableChannel(reader), addressedTo(reader)],
        branches: branchesOfView(reader, view, watermarks),
        joins: joinStates(reader),
        columns: stateColumns(watermarks),
      });
      return { items: items.map(itemOf), next };
    });
  }

  select(reader: Reader, selection: Selection, paging: Paging): Promise<Page<InboxItem>> {
    const { search } = this.database.engine;
    return this.database.readFor(reader, (db) =>
      readSelection(db, search, reader, selection, paging, this.database.maxPageBytes),
    );
  }

  count(reader: Reader, selection: Selection): Promise<number> {
    return this.database.readFor(reader, (db) => countSelection(db, reader, selection));
  }

  countUnread(reader: Reader): Promise<number> {
    return this.database.readFor(reader, (db) => countUnread(db, reader));
  }

  apply(reader: Reader, action: InboxAction, id: string): Promise<InboxItem> {
    const effect = ACTION_EFFECTS[action];
    return this.database.write(reader.org, async (tx) => {
      const { item } = await requireItem(tx, reader, effect, id);
      if (effect.dismissed && !item.dismissible) {
        throw conflict('This notification is not dismissible.');
      }
      await setState(tx, reader, effect, [id]);
      const state = { ...item.state, ...effect };
      let kind = eventFor(item.state, state);
      if (state.snoozedUntil && endsSnooze(effect)) {
        await forgetSnoozes(tx, reader, [id]);
        delete state.snoozedUntil;
        kind ??= effect.archived ? 'item.archived' : 'item.dismissed';
      }
      if (kind) await appendToFeed(tx, [ownEvent(reader, kind, id, state)]);
      return { ...item, state };
    });
  }

  applyToMany(reader: Reader, action: InboxAction, ids: string[]): Promise<BulkResult> {
    const effect = ACTION_EFFECTS[action];
    return this.database.write(
      reader.org,
      async (tx) => {
        const done = await findActable(tx, reader, effect, ids);
        if (done.length > 0) await setState(tx, reader, effect, done);
        if (done.length > 0 && endsSnooze(effect)) await forgetSnoozes(tx, reader, done);
        await appendToFeed(tx, [
          ownEvent(reader, 'bulk.updated', reader.id, { action, ids: done }),
        ]);
        const wasDone = new Set(done);
        return { updated: done.length, skipped: ids.filter((id) => !wasDone.has(id)) };
      },
      ids.length,
    );
  }

  /** Other writes get their turn between its steps. Most accounts need only one. */
  async applyToAll(reader: Reader, action: InboxAction): Promise<void> {
    const flags = flagsOf(ACTION_EFFECTS[action]);
    const step = async (tx: Connection, after: number): Promise<number | null> => {
      const last = await clearExceptions(tx, reader, flags, after);
      if (last !== null) return last;
      for (const [flag, on] of flags) await moveWatermark(tx, reader, flag, on);
      await appendToFeed(tx, [ownEvent(reader, 'bulk.updated', reader.id, { action, all: true })]);
      return null;
    };
    let position: number | null = 0;
    while (position !== null) {
      const after: number = position;
      position = await this.database.write(
        reader.org,
        (tx) => step(tx, after),
        EXCEPTIONS_PER_STEP,
      );
    }
  }

  snooze(reader: Reader, id: string, until: number): Promise<InboxItem> {
    return this.database.write(reader.org, (tx) => snooze(tx, reader, id, until));
  }

  unsnooze(reader: Reader, id: string): Promise<InboxItem> {
    return this.database.write(reader.org, (tx) => unsnooze(tx, reader, id));
  }

  wake(reader: Reader, seq: number, now: number): Promise<void> {
    return this.database.write(reader.org, (tx) => wakeIfDue(tx, { reader, seq }, now));
  }

  acknowledge(reader: Reader, ids: string[]): Promise<void> {
    if (ids.length > 0 && ids.length <= MOST_SHARED_IDS)
      return this.database.writer.submit(reader.org, acknowledgeTogether, { reader, ids });
    return this.database.write(
      reader.org,
      (tx) => setState(tx, reader, ACTION_EFFECTS.ack, ids),
      ids.length,
    );
  }

  async preferences({ org, id }: Reader): Promise<Preference[]> {
    const rows = await this.database.read(({ manager }) =>
      manager.find(PreferenceEntity, { where: { org, accountId: id }, order: { channel: 'ASC' } }),
    );
    return rows.map(({ channel, muted, minPriority }) => ({
      channel,
      muted: muted === 1,
      minPriority,
    }));
  }

  replacePreferences(reader: Reader, preferences: Preference[]): Promise<void> {
    const owner = { org: reader.org, accountId: reader.id };
    const rows = preferences.map((it) => ({
      ...owner,
      ...it,
      muted: Number(it.muted),
      threshold: thresholdOf(it),
    }));
    return this.database.write(
      reader.org,
      async (tx) => {
        await tx.manager.delete(PreferenceEntity, owner);
        if (rows.length > 0) await tx.manager.insert(PreferenceEntity, rows);
        await appendToFeed(tx, [
          { org: reader.org, kind: 'preferences.changed', subject: reader.id },
          ownEvent(reader, 'bulk.updated', reader.id, { action: 'preferences' }),
        ]);
      },
      rows.length,
    );
  }
}
