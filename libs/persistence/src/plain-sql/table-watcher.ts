import type { Connection } from '../connection.js';

/** One of the application's tables, with names as the database spells them. */
export interface Table {
  name: string;
  /** Its name in rowcast_watches, which is the same whatever the search path. */
  recordedAs: string;
  /** How a statement refers to it. */
  reference: string;
  columns: string[];
  /** The columns that identify a row; none if nothing does. */
  key: string[];
}

export interface Watch {
  org: string;
  channel: string;
  table: Table;
  columns: string[];
}

/** A watch as it was asked for. `columns` and `sentAs` are the names in its payloads. */
export interface WatchRecord {
  org: string;
  channel: string;
  table: string;
  sentAs: string;
  columns: string[];
}

/** A watch as its triggers tell it, with the name that the table has now. */
export interface InstalledWatch extends WatchRecord {
  isDisabled?: boolean;
}

/** An engine's way to turn the changes of a table into notifies. */
export interface TableWatcher {
  /** Whether triggers go on sending a column that is renamed. */
  readonly followsColumns: boolean;
  /** Cheap, and differs after any change to a watched table or its triggers. */
  fingerprint(db: Connection): Promise<unknown>;
  /** Null unless it is an ordinary table. */
  describe(db: Connection, name: string): Promise<Table | null>;
  install(tx: Connection, watch: Watch): Promise<void>;
  installed(db: Connection): Promise<InstalledWatch[]>;
  /** Renews what `install` made, without waiting for the table's users. */
  reinstall(tx: Connection, watch: InstalledWatch): Promise<void>;
  /** Installs over whatever is left of a watch. It fails rather than hold up the table's users. */
  restore(tx: Connection, watch: Watch): Promise<void>;
  /** Says whether it was watched. */
  remove(tx: Connection, table: Table): Promise<boolean>;
}
