import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { chown, mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './loopback.js';
import { createPostgresDatabase } from './postgres-databases.js';
import { postgresOwner, postgresProgram } from './postgres-programs.js';
import { canRun } from './programs.js';

export interface PostgresServer {
  /** The superuser's connection string for the database `postgres`. */
  url: string;
  /** The process that starts the others. A restart changes it. */
  pid(): number;
  /** Creates an empty database and returns its connection string. */
  createDatabase(): Promise<string>;
  /** Shuts the server down, and starts it again on the same port once `meanwhile` is done. */
  restart(meanwhile: () => Promise<unknown>): Promise<void>;
  stop(): Promise<void>;
}

export const hasPostgres = (): boolean =>
  canRun('PostgreSQL', postgresProgram('initdb'), '--version');

async function initialise(folder: string): Promise<void> {
  const owner = postgresOwner();
  await writeFile(join(folder, 'password'), 'postgres');
  if (owner) {
    for (const name of ['.', 'password']) await chown(join(folder, name), owner.uid, owner.gid);
  }
  const flags = [
    ...['--pgdata=data', '--encoding=UTF8', '--locale=C', '--no-sync'],
    // The password is sent in the clear, as to PG_PORT, so one test client can log in to both.
    ...['--username=postgres', '--pwfile=password', '--auth-host=password'],
    // This has it stored as MD5. With SCRAM, each connection would cost 4,096 rounds of hashing.
    '--auth-local=md5',
  ];
  await promisify(execFile)(postgresProgram('initdb'), flags, { cwd: folder, ...owner });
}

function launch(folder: string, config: Record<string, string>): Promise<ChildProcess> {
  const flags = Object.entries(config).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const child = spawn(postgresProgram('postgres'), ['-D', 'data', ...flags], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
    ...postgresOwner(),
  });
  return new Promise((resolve, reject) => {
    let log = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      log = log.slice(-4000) + text;
      if (log.includes('ready to accept connections')) resolve(child);
    });
    child.once('error', reject);
    child.once('close', () => reject(new Error(`Postgres did not start:\n${log}`)));
  });
}

/** SIGINT asks for a fast shutdown, which does not wait for clients to leave. */
async function shutDown(child: ChildProcess): Promise<void> {
  if (child.kill('SIGINT')) await once(child, 'exit');
}

/** Starts a throwaway Postgres on loopback. `settings` override postgresql.conf. */
export async function startPostgres(
  settings: Record<string, string> = {},
  parentFolder = tmpdir(),
): Promise<PostgresServer> {
  const folder = await mkdtemp(join(parentFolder, 'rowcast-postgres-'));
  const config = {
    listen_addresses: '127.0.0.1',
    port: String(await freePort()),
    unix_socket_directories: '',
    fsync: 'off',
    ...settings,
  };
  let child: ChildProcess;
  const discard = (): void => {
    child?.kill('SIGQUIT');
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once('exit', discard);
  await initialise(folder);
  child = await launch(folder, config);

  const url = `postgres://postgres:postgres@127.0.0.1:${config.port}/postgres`;
  return {
    url,
    pid: () => Number(child.pid),
    createDatabase: () => createPostgresDatabase(url),
    async restart(meanwhile) {
      await shutDown(child);
      await meanwhile().finally(async () => (child = await launch(folder, config)));
    },
    async stop() {
      await shutDown(child);
      process.off('exit', discard);
      discard();
    },
  };
}
