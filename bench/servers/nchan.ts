import { access, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { askProgram, versionIn } from '../host/installed.js';
import { LOOPBACK } from '../host/ports.js';
import { CHANNEL } from '../load/message.js';
import { deployPeer } from './peer.js';
import { describeRedis, startRedis } from './redis.js';
import type { Server } from './server.js';

/** Nchan numbers a channel's messages within each second in 16 bits, and loses some past 32,767. */
const MAX_PER_SECOND = 30_000;

function modulePath(): string {
  const folder = /--modules-path=(\S+)/.exec(askProgram('nginx', '-V'))?.[1];
  return join(folder ?? '/usr/lib/nginx/modules', 'ngx_nchan_module.so');
}

/** One worker for the one core. Messages stay in memory unless replicas must share them. */
function configuration(port: number, redisUrl?: string): string {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const channel = `nchan_channel_id ${CHANNEL}; ${redisUrl ? 'nchan_redis_pass shared;' : ''}`;
  const relayOnly = 'nchan_redis_storage_mode nostore;';
  return `
    load_module ${modulePath()};
    daemon off;
    pid nginx-${port}.pid;
    error_log stderr warn;
    worker_processes 1;
    events { worker_connections 16384; }
    http {
      access_log off;
      keepalive_requests 100000000;
      ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
      ${redisUrl ? `upstream shared { nchan_redis_server ${redisUrl}; ${relayOnly} }` : ''}
      server {
        listen ${LOOPBACK}:${port};
        location = /publish { nchan_publisher; ${channel} }
        location = /subscribe { nchan_subscriber websocket; ${channel} }
      }
    }`;
}

/** It listens before it has reached Redis, and responds with 503 until then. */
async function whenReady(port: number): Promise<void> {
  for (let attempt = 0; attempt < 200; attempt++) {
    const response = await fetch(`http://${LOOPBACK}:${port}/publish`);
    await response.arrayBuffer();
    if (response.status !== 503) return;
    await sleep(50);
  }
  throw new Error('Nchan did not reach Redis.');
}

export const nchan: Server = {
  async describe() {
    const nginx = `nginx ${versionIn(askProgram('nginx', '-v'))}`;
    await access(modulePath()).catch(() => {
      throw new Error('nginx has no Nchan module (Debian: libnginx-mod-nchan)');
    });
    return `${nginx} with Nchan and ${describeRedis()}`;
  },

  async start({ sandbox, replicas }) {
    const redisUrl = replicas > 1 ? await startRedis(sandbox) : undefined;
    const launch = async (port: number): Promise<void> => {
      const file = join(sandbox.folder, `nginx-${port}.conf`);
      await writeFile(file, configuration(port, redisUrl));
      const args = ['-p', sandbox.folder, '-c', file];
      await sandbox.launch({ name: 'nginx', command: 'nginx', args, port });
      await whenReady(port);
    };
    const peer = await deployPeer(replicas, launch, { path: '/subscribe' });
    return { ...peer, publishing: { ...peer.publishing, maxPerSecond: MAX_PER_SECOND } };
  },
};
