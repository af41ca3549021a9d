import pg from 'pg';
import { onTestFinished } from 'vitest';
import { RawClient } from './raw-client.js';

export const PG_ENV = { PG_PORT: '0' };

/** The connection string for an account (or anything with a token) on a replica. */
export async function pgUrl(replica, { token }) {
  const [, port] = await replica.prints(/"pgPort":(\d+)/);
  return `postgres://rowcast:${encodeURIComponent(token)}@127.0.0.1:${port}/rowcast`;
}

/** node-postgres, keeping what it hears and the errors that end it. */
export async function connect(replica, account, options = {}) {
  const client = new pg.Client({ connectionString: await pgUrl(replica, account), ...options });
  const heard = [];
  const errors = [];
  client.on('notification', ({ channel, payload }) => heard.push([channel, payload]));
  client.on('error', (error) => errors.push(error));
  await client.connect();
  onTestFinished(() => client.end());
  return Object.assign(client, {
    heard,
    errors,
    /** All that was committed before a query is delivered before its reply. */
    async settled() {
      await client.query('SELECT 1');
      return heard.splice(0);
    },
    async channels() {
      const { rows } = await client.query('SELECT pg_listening_channels() AS name');
      return rows.map((row) => row.name);
    },
    /** The SQLSTATE that a query fails with. */
    refusal: (...query) =>
      client.query(...query).then(
        () => 'none',
        (error) => error.code,
      ),
  });
}

export async function connectRaw(replica, account) {
  const client = await RawClient.login(await pgUrl(replica, account));
  onTestFinished(() => client.end());
  return client;
}
