import type { EntityManager } from 'typeorm';
import type { Statement } from './statement.js';

/** One database connection. Entities go through `manager`; hot and set-based queries are SQL. */
export interface Connection {
  readonly manager: EntityManager;
  query<Row>(statement: Statement): Promise<Row[]>;
}

export type Work<T> = (db: Connection) => Promise<T>;
