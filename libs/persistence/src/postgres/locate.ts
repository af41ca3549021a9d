// The first connection, which finds out how the server is reached and which schema holds the hub.
import { identifier } from '../plain-sql/rules.js';
import { clientConfig, type PostgresOptions, type Target, WatchfulClient } from './client.js';
import { ConnectError, sqlState } from './outages.js';
import { readUrl } from './url.js';

/**
 * What to do when the only hub is outside the search path: use it, refuse, or make another if the
 * path was chosen for that.
 */
export type Elsewhere = 'use' | 'refuse' | 'add';

interface Layout {
  encoding: string;
  path: string;
  /** The schemas of the path that exist and that the role may use. */
  reachable: string[];
  /** The schemas that hold a hub, or what is left of one. */
  hubs: string[];
  forbidden: string[];
}

const LAYOUT = `
  WITH hubs AS (
    SELECT oid, nspname::text AS name FROM pg_namespace WHERE oid IN (
      SELECT relnamespace FROM pg_class
      WHERE relname IN ('rowcast_migrations', 'rowcast_feed') AND relkind = 'r'
      UNION SELECT pronamespace FROM pg_proc
      WHERE proname IN ('rowcast_enter_feed', 'rowcast_row_changed')))
  SELECT current_setting('server_encoding') AS encoding, current_setting('search_path') AS path,
    current_schemas(false)::text[] AS reachable, ARRAY(SELECT name FROM hubs ORDER BY 1) AS hubs,
    ARRAY(SELECT name FROM hubs WHERE NOT has_schema_privilege(oid, 'USAGE')) AS forbidden`;

const NO_RULE_IN_HBA = '28000';
const TLS_ADVICE =
  'Unless the URL has uselibpqcompat=true, this sslmode means verify-full. ' +
  "Name the server's certificate with sslrootcert, or add that parameter to connect as psql does.";

const isAboutTls = (error: unknown): boolean => /SSL|certificate/.test(String(error));

async function connect(
  attempts: string[],
  databaseTimeoutMs: number,
): Promise<[WatchfulClient, string]> {
  const failures: unknown[] = [];
  for (const databaseUrl of attempts) {
    let client: WatchfulClient | undefined;
    try {
      client = new WatchfulClient(clientConfig({ databaseUrl, databaseTimeoutMs }));
      await client.connect();
      return [client, databaseUrl];
    } catch (error) {
      client?.connection.stream.destroy();
      failures.push(...(error instanceof AggregateError ? (error.errors as unknown[]) : [error]));
      // The choice lasts until a restart, so a passing failure must not make it.
      if (!isAboutTls(error) && sqlState(error) !== NO_RULE_IN_HBA) break;
    }
  }
  const isStrict = /[?&]sslmode=(allow|prefer|require|verify-ca)/.test(attempts[0] ?? '');
  if (isStrict && !attempts[0]?.includes('uselibpqcompat=true') && failures.some(isAboutTls)) {
    failures.push(TLS_ADVICE);
  }
  throw new ConnectError(new AggregateError(failures));
}

async function readLayout(client: WatchfulClient, searchPath: string | null): Promise<Layout> {
  await client.query('BEGIN');
  if (searchPath !== null) {
    await client.query(`SELECT set_config('search_path', $1, true)`, [searchPath]);
  }
  const { rows } = await client.query<Layout>(LAYOUT);
  await client.query('COMMIT');
  return rows[0] as Layout;
}

const pathOption = (schema: string): string => {
  const name = /^[a-z_][a-z\d_]*$/.test(schema) ? schema : identifier(schema);
  return `options=${encodeURIComponent(`-c search_path=${name.replace(/[\s\\]/g, '\\$&')}`)}`;
};

function chooseSchema(layout: Layout, isNamed: boolean, elsewhere: Elsewhere): string {
  const { path, reachable, hubs, forbidden } = layout;
  const onPath = reachable.find((schema) => hubs.includes(schema));
  if (onPath !== undefined) return onPath;
  const [first] = reachable;
  const [hub] = hubs;
  const wantsAnother = elsewhere === 'add' && (isNamed || first !== 'public');
  if (first !== undefined && (hub === undefined || wantsAnother)) return first;
  if (hub === undefined) {
    throw new Error(
      `The search path (${path}) has no schema that this role may use. Create it, or grant USAGE and CREATE on it.`,
    );
  }
  const isUsable = hubs.length > forbidden.length;
  if (elsewhere === 'use' && !isNamed && hubs.length === 1 && isUsable) return hub;
  const advice = isUsable
    ? `Add ${pathOption(hubs.find((it) => !forbidden.includes(it)) ?? hub)} to the URL's parameters.`
    : "This role may not use it: connect as the hub's role.";
  const another =
    elsewhere === 'add' && first ? ` For a second hub, add ${pathOption(first)}.` : '';
  throw new Error(
    `There is no hub on the search path (${path}), but there is one in the schema ${hubs.map(identifier).join(' and in ')}. ${advice}${another}`,
  );
}

export async function locate(
  { databaseUrl: url, databaseTimeoutMs }: PostgresOptions,
  elsewhere: Elsewhere,
): Promise<Target> {
  const { attempts, searchPath, keepsSession } = readUrl(url);
  const [client, databaseUrl] = await connect(attempts, databaseTimeoutMs);
  const layout = await readLayout(client, searchPath)
    .catch((error: unknown) => Promise.reject(new ConnectError(error)))
    .finally(() => client.end());
  if (layout.encoding !== 'UTF8') {
    throw new Error(
      `The Postgres database has the encoding ${layout.encoding}. Create one with ENCODING 'UTF8'.`,
    );
  }
  const schema = chooseSchema(layout, searchPath !== null, elsewhere);
  return {
    databaseUrl,
    databaseTimeoutMs,
    keepsSession,
    schema,
    // New tables go into the first schema, so that must be the hub's.
    searchPath: [identifier(schema), layout.path].filter((it) => it && it !== '""').join(', '),
    otherHubs: layout.hubs.filter((hub) => hub !== schema),
  };
}
