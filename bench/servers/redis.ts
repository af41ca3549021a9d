import { freePort } from '../../libs/testing/loopback.js';
import { LOOPBACK } from '../host/ports.js';
import type { Sandbox } from '../host/sandbox.js';
import { askProgram, versionIn } from '../host/installed.js';

export function describeRedis(): string {
  return `Redis ${versionIn(askProgram('redis-server', '--version'))}`;
}

/** Starts a Redis that writes nothing to disk, and returns its URL. */
export async function startRedis(sandbox: Sandbox): Promise<string> {
  const port = await freePort();
  const args = ['--bind', LOOPBACK, '--port', String(port), '--save', ''];
  await sandbox.launch({ name: 'redis', command: 'redis-server', args, port });
  return `redis://${LOOPBACK}:${port}`;
}
