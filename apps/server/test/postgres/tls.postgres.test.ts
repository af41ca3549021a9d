import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { type PostgresServer, startPostgres } from '#testing/postgres-server';
import { PostgresEngine } from '../../../../libs/persistence/src/postgres/engine.js';

const folder = mkdtempSync(join(tmpdir(), 'rowcast-tls-'));
const [cert, key, stranger] = ['cert', 'key', 'stranger'].map((name) => join(folder, name));
let server: PostgresServer;

beforeAll(async () => {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=db';
  for (const out of [stranger, cert])
    execFileSync('openssl', [...request.split(' '), '-out', out, '-keyout', key], {
      stdio: 'pipe',
    });
  chmodSync(folder, 0o755);
  server = await startPostgres({ ssl_cert_file: cert, ssl_key_file: key });
  // Only now is it known which user the server runs as.
  const { uid, gid } = statSync(`/proc/${server.pid()}`);
  chownSync(key, uid, gid);
  const engine = await open(server.url);
  await engine.writing.query(sql`ALTER SYSTEM SET ssl = on`).finally(() => engine.close());
  await server.restart(async () => {});
});
afterAll(async () => {
  await server.stop();
  rmSync(folder, { recursive: true });
});

const open = (databaseUrl: string) =>
  PostgresEngine.open({ databaseUrl, databaseTimeoutMs: 15_000 });

async function outcome(url: string) {
  const engine = await open(url).catch(String);
  if (typeof engine === 'string') return engine;
  const ssl = sql`SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;
  const [row] = await engine.read((db) => db.query<any>(ssl)).finally(() => engine.close());
  return row.ssl ? 'encrypted' : 'plain';
}

const NO_TLS = /does not support SSL/;

test.each([
  ['', /^encrypted/, /^plain/],
  ['sslmode=disable', /^plain/, /^plain/],
  ['sslmode=allow', /^plain/, /^plain/],
  ['sslmode=prefer', /^encrypted/, /^plain/],
  ['sslmode=require', /^encrypted/, NO_TLS],
  ['sslmode=require&sslrootcert=STRANGER', /self.signed/, NO_TLS],
  ['sslmode=verify-ca&sslrootcert=CERT', /^encrypted/, NO_TLS],
  ['sslmode=verify-full&sslrootcert=CERT', /does not match/, NO_TLS],
  ['ssl=true', /self.signed/, NO_TLS],
  ['sslrootcert=STRANGER', /self.signed/, NO_TLS],
  ['sslrootcert=system', /self.signed/, NO_TLS],
  ['sslmode=requir', /must be one of/, /must be one of/],
])('as libpq, "%s" with a self-signed server and with one without TLS', async (query, ...both) => {
  const parameters = query.replace('STRANGER', stranger).replace('CERT', cert);
  expect(await outcome(`${server.url}?uselibpqcompat=true&${parameters}`)).toMatch(both[0]);
  expect(await outcome(`${inject('postgresUrl')}?uselibpqcompat=true&${parameters}`)).toMatch(
    both[1],
  );
});

test('unasked, no mode checks less than it did, and the refusal names the way', async () => {
  expect(await outcome(`${server.url}?sslmode=require`)).toMatch(/self.signed.*uselibpqcompat/);
  expect(await outcome(`${inject('postgresUrl')}?sslmode=prefer`)).toMatch(/SSL.*uselibpqcompat/);
  expect(await outcome(server.url)).toBe('plain');
});
