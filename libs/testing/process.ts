import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../dist/apps/server/src/main.js', import.meta.url));

export type Env = Record<string, string | undefined>;

/** The built `rowcast` command, with no setting but those given. */
export class Rowcast {
  readonly child;
  readonly exited: Promise<number | null>;
  /** Standard output and error so far. */
  output = '';

  constructor(args: string[], cwd: string, env: Env = {}) {
    this.child = spawn(process.execPath, [BIN, ...args], {
      cwd,
      env: { PATH: process.env.PATH, ...env },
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
