import type { Work } from '../connection.js';
import type { Definitions } from '../engine.js';
import type { TableWatcher } from '../plain-sql/table-watcher.js';
import type { DatabaseObject, OwnNames } from './own-names.js';

export interface Finding {
  check: 'connection' | 'files' | 'grants' | 'schema' | 'pooler' | 'watches';
  level: 'ok' | 'warning' | 'problem';
  text: string;
  mend?: string;
}

/** What Rowcast has in a database, in any state: opening it creates and migrates nothing. */
export interface Installation {
  /** Where it is, for people. */
  readonly place: string;
  readonly names: OwnNames;
  readonly definitions: Definitions;
  readonly watcher: TableWatcher;

  read<T>(work: Work<T>): Promise<T>;

  /** Rowcast's objects, with its triggers on the application's tables. */
  objects(): Promise<DatabaseObject[]>;

  /** The application's objects that name one of those, and would break without it. */
  dependents(): Promise<DatabaseObject[]>;

  /** The checks that only this engine has. */
  examine(): Promise<Finding[]>;

  /** Drops all of `objects`, or none. */
  remove(): Promise<void>;

  close(): Promise<void>;
}
