import type { EntityManager } from 'typeorm';
import type { Statement } from './statement.js';

/** One database connection. Entities go through `manager`; hot and set-based queries are SQL. */
export interface Connection {
  readonly manager: EntityManager;
  /** Whether an insert into the feed may mark its rows to be filed together. */
  readonly filesInBulk?: boolean;
  /** Whether a plan that is kept goes by the tables' statistics, which are those of the average org. */
  readonly plansByStatistics?: boolean;
  query<Row>(statement: Statement): Promise<Row[]>;
}

/** A connection that is lent for a read. */
export interface ReadConnection extends Connection {
  /** Makes the statement that is running fail, if there is one. It cannot affect a later one. */
  interrupt(): Promise<void>;
}

export type Work<T> = (db: Connection) => Promise<T>;
