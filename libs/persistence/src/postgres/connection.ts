import pg from 'pg';
import { DataSource, type EntityManager, type QueryRunner } from 'typeorm';
import type { ReadConnection } from '../connection.js';
import { SCHEMA_OPTIONS } from '../migrate.js';
import type { Statement } from '../statement.js';
import { cancelStatement } from './cancel.js';
import { clientConfig, type PostgresOptions, prepareSession, WatchfulClient } from './client.js';
import { MIGRATIONS } from './migrations/index.js';
import { ConnectError } from './outages.js';

export async function openPool(options: PostgresOptions, size: number): Promise<DataSource> {
  const source = new DataSource({
    ...SCHEMA_OPTIONS,
    type: 'postgres',
    driver: pg,
    migrations: MIGRATIONS,
    poolSize: size,
    // The pool drops an idle connection that fails, and opens another when one is wanted.
    poolErrorHandler: () => undefined,
    extra: {
      ...clientConfig(options),
      Client: WatchfulClient,
      idleTimeoutMillis: 60_000,
      onConnect: (client: pg.ClientBase) => prepareSession(client, options.databaseTimeoutMs),
    },
  });
  return source.initialize().catch((error: unknown) => {
    throw new ConnectError(error);
  });
}

/**
 * One session of the server. Once that is lost every statement fails, and none reconnects: it would
 * run outside the transaction that it was meant for.
 */
export class PostgresConnection implements ReadConnection {
  readonly manager: EntityManager;
  readonly processId: number;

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

  async query<Row>({ text, values }: Statement): Promise<Row[]> {
    return (await this.runner.query(text, values, true)).records as Row[];
  }

  interrupt(): Promise<void> {
    return cancelStatement(this.client);
  }

  release(): Promise<void> {
    return this.runner.release();
  }
}
