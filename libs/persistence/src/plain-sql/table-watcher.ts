import type { Connection } from '../connection.js';

/** One of the application's tables, with names as the database spells them. */
export interface Table {
  name: string;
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

/** A watch as its triggers tell it. `columns` and `sentAs` are the names in its payloads. */
export interface InstalledWatch {
  org: string;
  channel: string;
  /** What the table is called now. */
  table: string;
  sentAs: string;
  columns: string[];
}

/** An engine's way to turn the changes of a table into notifies. */
export interface TableWatcher {
  /** Null unless it is an ordinary table. */
  describe(db: Connection, name: string): Promise<Table | null>;
  install(tx: Connection, watch: Watch): Promise<void>;
  installed(db: Connection): Promise<InstalledWatch[]>;
  /** Renews what `install` made, without waiting for the table's users. */
  reinstall(tx: Connection, watch: InstalledWatch): Promise<void>;
  /** Says whether it was watched. */
  remove(tx: Connection, table: Table): Promise<boolean>;
}
