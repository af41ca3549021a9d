import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const BIN = inRepository('dist/apps/server/src/main.js');
const PRELOAD = inRepository('libs/testing/module-cache.cjs');

/** A test's hub lives for seconds: too short for optimised code to repay its compiling. */
const NODE_FLAGS = ['--no-opt', '--min-semi-space-size=16', '--require', PRELOAD];

const installation = createHash('sha256')
  .update([process.version, ...NODE_FLAGS].join())
  .update(readFileSync(PRELOAD))
  .update(readFileSync(inRepository('node_modules/.package-lock.json')))
  .digest('hex');

/** Named after all that its content depends on, so that a stale one is never read. */
export const MODULE_CACHE = inRepository(`node_modules/.cache/rowcast/${installation}`);

export type Env = Record<string, string | undefined>;

/** The built `rowcast` command, with no setting but those given. */
export class Rowcast {
  readonly child;
  readonly exited: Promise<number | null>;
  /** Standard output and error so far. */
  output = '';

  constructor(args: string[], cwd: string, env: Env = {}) {
    this.child = spawn(process.execPath, [...NODE_FLAGS, BIN, ...args], {
      cwd,
      env: { PATH: process.env.PATH, MODULE_CACHE, ...env },
    });
    this.exited = once(this.child, 'close').then(([code]) => code);
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => (this.output += text));
    }
  }

  /** Its JSON log lines. */
  get logs() {
    const lines = this.output.split('\n').slice(0, -1);
    return lines.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
  }

  /** Resolves with the match once it has printed it; rejects if it exits first. */
  prints(pattern: RegExp) {
    return new Promise<RegExpExecArray>((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(this.output);
        if (!match) return;
        this.child.stdout.off('data', look);
        resolve(match);
      };
      this.child.stdout.on('data', look);
      look();
      void this.exited.then((code) => reject(new Error(`Exited with ${code}:\n${this.output}`)));
    });
  }

  async listening() {
    return (await this.prints(/listening on (\S+)\n/))[1];
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}
