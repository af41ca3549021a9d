import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '#testing/loopback';

/** Runs deploy/nginx.conf with nothing changed but its addresses and where it writes, unless `edit` does. */
export async function startNginx(replicas: { url: string }[], edit = (config: string) => config) {
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-nginx-'));
  // Started by root, its workers run as another user.
  chmodSync(folder, 0o755);
  const address = `127.0.0.1:${await freePort()}`;
  const changes = {
    '/tmp/nginx': join(folder, 'nginx'),
    '/dev/stdout': join(folder, 'access.log'),
    'listen 8080': `listen ${address}`,
    'hub-1:3000': new URL(replicas[0].url).host,
    'hub-2:3000': new URL(replicas[1].url).host,
  };
  let config = readFileSync('deploy/nginx.conf', 'utf8');
  for (const [shipped, local] of Object.entries(changes)) {
    if (!config.includes(shipped)) throw new Error(`deploy/nginx.conf has no "${shipped}".`);
    config = config.replaceAll(shipped, local);
  }
  writeFileSync(join(folder, 'nginx.conf'), edit(config));

  const child = spawn('nginx', ['-c', join(folder, 'nginx.conf'), '-g', 'daemon off;'], {
    env: { PATH: `${process.env.PATH}${delimiter}/usr/sbin` },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text)).pipe(process.stderr);
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  const url = `http://${address}`;
  while (!(await fetch(`${url}/health`).catch(() => null))) {
    if (child.exitCode !== null) throw new Error('nginx did not start.');
    await sleep(50);
  }
  return {
    url,
    folder,
    errors: () => errors,
    log: () => readFileSync(changes['/dev/stdout'], 'utf8'),
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
