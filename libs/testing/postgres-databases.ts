import { randomBytes } from 'node:crypto';
import { PostgresOutsider } from './outsider.js';

/** Turkish sorts unlike bytes and lowers I to a dotless ı, so any reliance on the locale shows. */
const AWKWARD_LOCALE = `LOCALE_PROVIDER icu ICU_LOCALE 'tr-TR'`;

async function administer(serverUrl: string, statement: string) {
  const db = new PostgresOutsider(new URL('/postgres', serverUrl).href);
  await db.query(statement).finally(() => db.close());
}

/** Creates an empty database and returns its connection string. */
export async function createPostgresDatabase(serverUrl: string, options = AWKWARD_LOCALE) {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await administer(serverUrl, `CREATE DATABASE ${name} TEMPLATE template0 ${options}`);
  return new URL(`/${name}`, serverUrl).href;
}

export function dropPostgresDatabase(url: string) {
  return administer(url, `DROP DATABASE ${new URL(url).pathname.slice(1)} WITH (FORCE)`);
}
