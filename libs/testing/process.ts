import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { DISCARDED_PASSWORD } from './cheap-password.js';

const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const BIN = inRepository('dist/apps/server/src/main.js');

/** A test's hub lives for seconds: too short for optimising or a full collection to repay its cost. */
const RUN_BUNDLE = [
  '--no-opt',
  '--min-semi-space-size=16',
  '--initial-old-space-size=256',
  '--single-threaded-gc',
  '--no-flush-bytecode',
  inRepository('libs/testing/run-bundle.cjs'),
];

/** Named after all that its content depends on, so that a stale one is never read. */
export function bundlePath() {
  const built = ['dist/apps/server', 'dist/libs'].flatMap((folder) =>
    readdirSync(inRepository(folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.js'))
      .map((name) => `${folder}/${name}`),
  );
  const inputs = [
    ...built.sort(),
    'package.json',
    'node_modules/.package-lock.json',
    'libs/testing/bundle.ts',
    'libs/testing/run-bundle.cjs',
  ];
  const digest = createHash('sha256').update([process.version, ...RUN_BUNDLE].join());
  for (const path of inputs) digest.update(path).update(readFileSync(inRepository(path)));
  return inRepository(`node_modules/.cache/rowcast/${digest.digest('hex').slice(0, 16)}.js`);
}

/** Spares a start a fifth of its page faults, which are slow in a virtual machine. */
const HUGE_PAGES = 'glibc.malloc.hugetlb=1';

export type Env = Record<string, string | undefined>;

/** The built `rowcast` command, with no setting but those given. */
export class Rowcast {
  readonly child;
  readonly exited: Promise<number | null>;
  /** Standard output and error so far. */
  output = '';

  /** `plain` runs the built files one by one, as a user does. That takes three times as long to start. */
  constructor(args: string[], cwd: string, env: Env = {}, { plain = false } = {}) {
    const { PATH, ROWCAST_BUNDLE } = process.env;
    this.child = spawn(process.execPath, [...(plain ? [BIN] : RUN_BUNDLE), ...args], {
      cwd,
      env: { PATH, ROWCAST_BUNDLE, DISCARDED_PASSWORD, GLIBC_TUNABLES: HUGE_PAGES, ...env },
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
