import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { until } from './until.js';

const ROOT = dirname(createRequire(import.meta.url).resolve('rowcast/package.json'));
const BIN = join(ROOT, 'dist/apps/server/src/main.js');

/** One `rowcast serve` on loopback, which can be killed and started again. */
export class Replica {
  /** Null while it is down: its port may be another program's by then. */
  url: string | null = null;
  acknowledged = 0;
  refused = 0;
  /** The copy that it says it has saved since it lost its files. */
  rescued: string | undefined;
  private child: ChildProcess | null = null;

  constructor(
    readonly name: string,
    private readonly folder: string,
    private readonly env: Record<string, string>,
    private readonly onIncident: (incident: string) => void,
  ) {}

  get pid(): number {
    if (this.child?.pid === undefined) throw new Error(`${this.name} is not running`);
    return this.child.pid;
  }

  start(): Promise<void> {
    const child = spawn(process.execPath, [BIN, 'serve'], {
      cwd: this.folder,
      env: { ...this.env, HOST: '127.0.0.1', PORT: '0' },
    });
    this.child = child;
    this.rescued = undefined;
    return new Promise((resolve, reject) => {
      // The log is written from here, so that a limit on the replica's files spares it.
      const onOutput = (text: string): void => {
        appendFileSync(join(this.folder, `${this.name}.log`), text);
        if (text.includes('Unexpected error')) this.onIncident(`${this.name} logged a bug`);
        this.rescued ??= /rowcast restore ([^"]+)"/.exec(text)?.[1];
        const url = /listening on (\S+)/.exec(text)?.[1];
        if (url === undefined || this.child !== child) return;
        this.url = url;
        resolve();
      };
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding('utf8').on('data', onOutput);
      }
      child.on('exit', (code, signal) => {
        reject(new Error(`${this.name} did not start`));
        if (this.child !== child) return;
        this.url = this.child = null;
        this.onIncident(`${this.name} exited by itself (${code ?? signal})`);
      });
    });
  }

  /** Another command, with the same settings. */
  run(...args: string[]): Promise<unknown> {
    return promisify(execFile)(process.execPath, [BIN, ...args], {
      cwd: this.folder,
      env: this.env,
    });
  }

  signal(signal: 'SIGSTOP' | 'SIGCONT'): void {
    this.child?.kill(signal);
  }

  async kill(signal: 'SIGKILL' | 'SIGTERM' = 'SIGKILL'): Promise<void> {
    const { child } = this;
    this.url = this.child = null;
    if (child?.kill(signal)) await once(child, 'close');
  }
}

export const refusalsOf = (replicas: Replica[]): number =>
  replicas.reduce((sum, { refused }) => sum + refused, 0);

export async function killAndRestart(replicas: Replica[]): Promise<void> {
  await Promise.all(replicas.map((replica) => replica.kill()));
  await Promise.all(replicas.map((replica) => replica.start()));
}

export function everyReplicaAcknowledges(replicas: Replica[]): Promise<void> {
  const before = new Map(replicas.map((replica) => [replica, replica.acknowledged]));
  return until('every replica to take a publish', () =>
    replicas.every((replica) => replica.acknowledged !== before.get(replica)),
  );
}
