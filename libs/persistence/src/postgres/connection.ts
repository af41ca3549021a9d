import pg from 'pg';
import sql, { raw } from 'sql-template-tag';
import { DataSource, type EntityManager, QueryFailedError, type QueryRunner } from 'typeorm';
import type { ReadConnection } from '../connection.js';
import { SCHEMA_OPTIONS } from '../migrate.js';
import type { Statement } from '../statement.js';
import { cancelStatement } from './cancel.js';
import { clientConfig, prepareSession, type Target, WatchfulClient } from './client.js';
import { MIGRATIONS } from './migrations/index.js';
import { ConnectError } from './outages.js';

export async function openPool(target: Target, size: number): Promise<DataSource> {
  const source = new DataSource({
    ...SCHEMA_OPTIONS,
    type: 'postgres',
    driver: pg,
    migrations: MIGRATIONS,
    poolSize: size,
    // The pool drops an idle connection that fails, and opens another when one is wanted.
    poolErrorHandler: () => undefined,
    extra: {
      ...clientConfig(target),
      Client: WatchfulClient,
      idleTimeoutMillis: 60_000,
      onConnect: (client: WatchfulClient) => prepareSession(client, target),
    },
  });
  await source.initialize().catch((error: unknown) => {
    throw new ConnectError(error);
  });
  // TypeORM has asked outside a transaction, where a pooled session lacks our search path.
  Object.assign(source.driver, { schema: target.schema, searchSchema: target.schema });
  return source;
}

/**
 * One session of the server. Once that is lost every statement fails, and none reconnects: it would
 * run outside the transaction that it was meant for.
 */
export class PostgresConnection implements ReadConnection {
  readonly manager: EntityManager;
  readonly processId: number;
  readonly plansByStatistics = true;

  private constructor(
    private readonly runner: QueryRunner,
    private readonly client: WatchfulClient,
  ) {
    this.manager = runner.manager;
    this.processId = client.processID;
  }

  static async borrow(pool: DataSource): Promise<PostgresConnection> {
    const runner = pool.createQueryRunner();
    try {
      const client = (await runner.connect()) as WatchfulClient;
      return new PostgresConnection(runner, client);
    } catch (error) {
      throw new ConnectError(error);
    }
  }

  get isLost(): boolean {
    return this.runner.isReleased;
  }

  get isPooled(): boolean {
    return this.client.localSettings !== null;
  }

  /** Starts a transaction and runs these statements in it, in one trip. */
  async begin(statements = ''): Promise<void> {
    // At a stricter level, the snapshot would date from before a wait for the write lock.
    const begin = 'BEGIN ISOLATION LEVEL READ COMMITTED';
    await this.query(raw([begin, this.client.localSettings, statements].filter(Boolean).join(';')));
  }

  /**
   * Behind a pooler a read is a transaction. That holds our settings, and keeps the server's
   * session ours until a cancel request has arrived.
   */
  async read<T>(work: (db: this) => Promise<T>): Promise<T> {
    if (!this.isPooled) return work(this);
    try {
      await this.begin();
      return await work(this);
    } finally {
      await this.query(sql`COMMIT`).catch(() => this.client.end());
    }
  }

  async query<Row>({ text, values, hasOnePlan }: Statement): Promise<Row[]> {
    if (!hasOnePlan || this.isPooled || this.isLost)
      return (await this.runner.query(text, values, true)).records as Row[];
    return this.client.keptPlans.query<Row>(text, values).catch((error: unknown) => {
      // As TypeORM would, so that an outage is told by one rule.
      throw new QueryFailedError(text, values, error as Error);
    });
  }

  interrupt(): Promise<void> {
    return cancelStatement(this.client);
  }

  release(): Promise<void> {
    return this.runner.release();
  }
}
