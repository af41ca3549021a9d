import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from '#testing/loopback';
import { canRun } from '#testing/programs';

const PGBOUNCER = '/usr/sbin/pgbouncer';
export const POOL_SIZE = 3;

export const hasPgBouncer = () => canRun('PgBouncer', PGBOUNCER, '--version');

/** Starts a PgBouncer for the running test, and gives the URL that reaches the database through it. */
export async function throughPgBouncer(databaseUrl: string, mode = 'transaction') {
  const url = new URL(databaseUrl);
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-pgbouncer-'));
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'users'), `"${url.username}" "${url.password}"\n`);
  const config = [
    '[databases]',
    `* = host=${url.hostname} port=${url.port}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = trust',
    `auth_file = ${join(folder, 'users')}`,
    `pool_mode = ${mode}`,
    `default_pool_size = ${mode === 'session' ? 20 : POOL_SIZE}`,
  ];
  writeFileSync(join(folder, 'pgbouncer.ini'), config.join('\n'));

  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? ['--user=nobody'] : [];
  const child = spawn(PGBOUNCER, [...user, join(folder, 'pgbouncer.ini')]);
  const exited = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true });
  });
  let log = '';
  await new Promise<void>((resolve, reject) => {
    child.stderr.on('data', (text) => (log += text).includes('process up') && resolve());
    void exited.then(() => reject(new Error(log)));
  });
  url.port = String(port);
  return url.href;
}
