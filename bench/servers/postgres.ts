import { postgresProgram } from '../../libs/testing/postgres-programs.js';
import { startPostgres } from '../../libs/testing/postgres-server.js';
import { askProgram, packageVersion, versionIn } from '../host/installed.js';
import type { Sandbox } from '../host/sandbox.js';
import { deployPeer, launchApp } from './peer.js';
import type { Server } from './server.js';

/** As by default, every commit is flushed. Gives the connection string. */
export async function startFlushingPostgres(
  sandbox: Sandbox,
  settings: Record<string, string> = {},
): Promise<string> {
  const server = await startPostgres({ fsync: 'on', ...settings }, sandbox.folder);
  sandbox.adopt(server.pid(), () => server.stop());
  return server.url;
}

export function describePostgres(): string {
  return `Postgres ${versionIn(askProgram(postgresProgram('initdb'), '--version'))}`;
}

export const postgres: Server = {
  describe: async () => `${describePostgres()} with ws ${await packageVersion('node_modules/ws')}`,

  async start({ sandbox, replicas }) {
    const url = await startFlushingPostgres(sandbox);
    return deployPeer(replicas, (port) => launchApp(sandbox, 'postgres-app', port, url), {
      path: '/subscribe',
    });
  },
};
