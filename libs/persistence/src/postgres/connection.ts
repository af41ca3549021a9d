import pg from 'pg';
import { DataSource, type EntityManager, type QueryRunner } from 'typeorm';
import type { Connection } from '../connection.js';
import { SCHEMA_OPTIONS } from '../migrate.js';
import type { Statement } from '../statement.js';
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
export class PostgresConnection implements Connection {
  readonly manager: EntityManager;

  private constructor(
    private readonly runner: QueryRunner,
    readonly processId: number,
  ) {
    this.manager = runner.manager;
  }

  static async borrow(pool: DataSource): Promise<PostgresConnection> {
    const runner = pool.createQueryRunner();
    try {
      const client = (await runner.connect()) as WatchfulClient;
      return new PostgresConnection(runner, client.processID);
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

  release(): Promise<void> {
    return this.runner.release();
  }
}
