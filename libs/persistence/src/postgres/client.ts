import type { Socket } from 'node:net';
import pg from 'pg';
import { KeptPlans } from './kept-plans.js';

export interface PostgresOptions {
  databaseUrl: string;
  /** How long a statement may run, and so how long Postgres may be silent. */
  databaseTimeoutMs: number;
}

/** Where the hub is, as `locate` found it. */
export interface Target extends PostgresOptions {
  keepsSession: boolean;
  schema: string;
  searchPath: string;
  /** The schemas of the database's other hubs. */
  otherHubs: string[];
}

/** Lets the server's own refusal of a slow statement arrive before we give up on the server. */
const SILENCE_FACTOR = 1.25;

/** Under the write timeout, so that a replica frozen with the lock delays others but fails none. */
const IDLE_IN_TRANSACTION_MS = 5000;

const NUMBERS = new Set([pg.types.builtins.INT8, pg.types.builtins.NUMERIC]);

/** Ids and counts are numbers, as on SQLite. An application may share `pg`, so nothing global is set. */
const types: pg.CustomTypesConfig = {
  getTypeParser: (type, format): unknown =>
    NUMBERS.has(type) ? Number : pg.types.getTypeParser(type, format),
};

export function clientConfig({ databaseUrl, databaseTimeoutMs }: PostgresOptions): pg.ClientConfig {
  return {
    connectionString: databaseUrl,
    fallback_application_name: 'rowcast',
    connectionTimeoutMillis: databaseTimeoutMs,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
    types,
  };
}

/** A client that closes itself when a response is overdue: TCP alone would wait for many minutes. */
export class WatchfulClient extends pg.Client {
  declare readonly readyForQuery: boolean;
  /** The server's process for this session. */
  declare readonly processID: number;
  /** Behind a pooler, the statement that makes our settings for one transaction. */
  localSettings: string | null = null;
  readonly keptPlans = new KeptPlans(this);

  constructor(config?: pg.ClientConfig) {
    super(config);
    // Whoever has a statement in flight is told. Unheard, the event would end the process.
    this.on('error', () => undefined);
    (this as NodeJS.EventEmitter).once('connect', () => {
      const socket = this.connection.stream as Socket;
      socket.setTimeout((config?.connectionTimeoutMillis ?? 0) * SILENCE_FACTOR);
      socket.on('timeout', () => {
        if (!this.readyForQuery) socket.destroy(new Error('Postgres has stopped responding.'));
      });
    });
  }

  /** Does not wait for the server's goodbye, which a silent one never sends. */
  override async end(done?: (...none: never[]) => void): Promise<void> {
    const ended = super.end();
    this.connection.stream.destroy();
    await ended;
    done?.();
  }
}

/** A pooler invents the process id that it tells its clients. Its mode cannot be seen from here. */
export async function sharesSession(client: WatchfulClient, target: Target): Promise<boolean> {
  if (target.keepsSession) return false;
  const { rows } = await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  return rows[0]?.pid !== client.processID;
}

/**
 * Sets what the hub relies on, whatever the server's defaults. One that it lacks is passed over.
 * A session that others may get next is left as it is, and each transaction makes the settings.
 */
export async function prepareSession(client: WatchfulClient, target: Target): Promise<void> {
  const settings = {
    search_path: target.searchPath,
    statement_timeout: target.databaseTimeoutMs,
    idle_in_transaction_session_timeout: IDLE_IN_TRANSACTION_MS,
    // These end a session whose client has vanished, or froze halfway through reading a response.
    tcp_user_timeout: target.databaseTimeoutMs,
    tcp_keepalives_idle: 30,
    // Every query is meant to be a short walk along an index, with nothing to compile or share out.
    random_page_cost: 1.1,
    jit: 'off',
    max_parallel_workers_per_gather: 0,
  };
  const isShared = await sharesSession(client, target);
  const { rows } = await client.query<{ call: string }>(
    `SELECT format('set_config(%L, %L, %L)', name, wanted.value, $2::boolean) AS call
     FROM json_each_text($1) wanted JOIN pg_settings ON name = wanted.key`,
    [JSON.stringify(settings), isShared],
  );
  const statement = `SELECT ${rows.map(({ call }) => call).join(', ')},
    CASE current_setting('synchronous_commit')
      WHEN 'off' THEN set_config('synchronous_commit', 'on', ${isShared}) END`;
  if (isShared) client.localSettings = statement;
  else await client.query(statement);
}
