import type { Observable } from 'rxjs';
import type { Sql } from 'sql-template-tag';
import type { Connection, ReadConnection, Work } from './connection.js';
import type { TableWatcher } from './plain-sql/table-watcher.js';

/** Rows of notifications, aliased `n`, with the expression that yields them in feed order cheaply. */
export interface NotificationSource {
  from: Sql;
  where: Sql;
  seq: Sql;
}

/** What a search finds: the rows of any of its sources, or of the table, that meet its conditions. */
export interface Search {
  sources: NotificationSource[];
  conditions: Sql[];
}

/** The seqs of the last notification that is indexed, that must be indexed again, and that is stored. */
export interface IndexProgress {
  indexed: number;
  oldThrough: number;
  newest: number;
}

/** Full-text search over title, message, source and tags. */
export interface SearchIndex {
  find(org: string, q: string, db: Connection): Promise<Search>;

  progress(db: Connection): Promise<IndexProgress>;

  /** Indexes some of the notifications that are waiting. */
  advance(tx: Connection): Promise<void>;

  /** Indexes again the newest of those that an earlier version indexed. */
  reindex(tx: Connection): Promise<void>;

  /** Called before and after a notification is changed, and before it is deleted. */
  forget(tx: Connection, whereSeq: Sql): Promise<void>;
  remember(tx: Connection, seq: number): Promise<void>;

  /** A step towards dropping forgotten words, if they linger. Says whether there is more to do. */
  compact?(tx: Connection, isFirstStep: boolean): Promise<boolean>;
}

/** An engine's views, triggers and functions. They hold no data, so they need no migrations. */
export interface Definitions {
  /** All their SQL. When its digest is not the stored one, they are installed again. */
  readonly text: string;
  /** Replaces whatever version of them the database has. */
  install(tx: Connection): Promise<void>;
}

/** Where applications leave their rows, so that they need not take the write lock. */
export interface Staging {
  /** Conditions: whether any committed rows have yet to reach the feed, and any notifications. */
  readonly hasRows: Sql;
  readonly hasNotifications: Sql;

  /** The feed is whole below this id. From it on, a large transaction is still filling its gap. */
  readonly horizon: Sql;

  /** Moves some rows into the feed. False if more must go before anything else is written. */
  move(tx: Connection): Promise<boolean>;

  /** Names the gaps that are being filled. */
  gaps(db: Connection): Promise<string[]>;
}

/** All that differs between databases. Every other query in this library is portable. */
export interface Engine {
  /** Only the Writer uses it. */
  readonly writing: Connection;

  /** Starts a transaction on `writing` that excludes all other writers; false if one is active. */
  tryBegin(): Promise<boolean>;

  /** As `tryBegin`, where that alone would leave applications in the way of a change of schema. */
  tryBeginUpgrade?(): Promise<boolean>;

  /** Called once the schema is current. */
  prepareWriting?(): Promise<void>;

  /** Commits, and lets other processes know. */
  commit(): Promise<void>;

  /** Runs one statement as a transaction, if the engine's own locking then keeps ids in commit order. */
  autocommit?<T>(work: Work<T>): Promise<T | null>;

  /** Borrows a connection that sees only committed rows. */
  read<T>(work: (db: ReadConnection) => Promise<T>): Promise<T>;

  /** How many of those there are. */
  readonly readConnections: number;

  /** Reserved for tailing, so that delivery never queues behind a slow query. */
  readonly tailing: Connection;

  /** Fires when another process may have committed. It may miss commits: polling catches those. */
  readonly hints$: Observable<unknown>;

  /** Starts a read-only transaction, all of whose statements see the same commits. */
  readonly beginSnapshot: Sql;

  /** The condition that the notification `n` has a form. */
  readonly hasForm: Sql;

  readonly search: SearchIndex;

  /** The size of the write-ahead log, if that is the hub's to look after. */
  readonly logBytes?: number;

  readonly definitions: Definitions;

  readonly staging?: Staging;

  readonly watcher: TableWatcher;

  /** What went wrong, if it is a passing condition such as a full disk rather than a bug. */
  outage(error: unknown): string | null;

  close(): Promise<void>;
}
