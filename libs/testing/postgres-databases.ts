import { randomBytes } from 'node:crypto';
import { PostgresOutsider } from './outsider.js';

/** Turkish sorts unlike bytes and lowers I to a dotless ı, so any reliance on the locale shows. */
const AWKWARD_LOCALE = `LOCALE_PROVIDER icu ICU_LOCALE 'tr-TR'`;

const TEMPLATE = 'migrated';

async function administer(serverUrl: string, statement: string) {
  const db = new PostgresOutsider(new URL('/postgres', serverUrl).href);
  await db.query(statement).finally(() => db.close());
}

async function create(
  serverUrl: string,
  clauses: string,
  name = `test_${randomBytes(6).toString('hex')}`,
) {
  await administer(serverUrl, `CREATE DATABASE ${name} ${clauses}`);
  return new URL(`/${name}`, serverUrl).href;
}

/** Creates an empty database and returns its connection string. */
export const createPostgresDatabase = (serverUrl: string, options = AWKWARD_LOCALE) =>
  create(serverUrl, `TEMPLATE template0 ${options}`);

/** Creates the database that `copyMigratedDatabase` copies. It is for the caller to migrate it. */
export const createTemplate = (serverUrl: string) =>
  create(serverUrl, `TEMPLATE template0 ${AWKWARD_LOCALE}`, TEMPLATE);

export const copyMigratedDatabase = (serverUrl: string) =>
  create(serverUrl, `TEMPLATE ${TEMPLATE}`);

export function dropPostgresDatabase(url: string) {
  return administer(url, `DROP DATABASE ${new URL(url).pathname.slice(1)} WITH (FORCE)`);
}
