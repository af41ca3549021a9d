import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fromRoot } from '../host/installed.js';
import { Hub, mainOf } from './hub.js';
import type { Server } from './server.js';

/** Builds the commit, unless an earlier run has. A folder is taken as it is. */
function checkoutOf(against: string): string {
  if (existsSync(mainOf(against))) return resolve(against);
  const git = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${against}^{commit}`];
  let commit: string;
  try {
    commit = execFileSync('git', git, { cwd: fromRoot(''), encoding: 'utf8' }).trim();
  } catch {
    throw new Error(`"${against}" is neither a commit nor a built checkout`);
  }
  const folder = fromRoot(`bench/dist/commits/${commit}`);
  if (existsSync(mainOf(folder))) return folder;
  rmSync(folder, { recursive: true, force: true });
  const build = [fromRoot('scripts/build-commit.js'), commit, folder];
  execFileSync(process.execPath, build, { cwd: fromRoot(''), stdio: 'inherit' });
  return folder;
}

/** Rowcast as it was at `--against`, on SQLite. */
export function earlierRowcast(against: string | undefined): Server<Hub> {
  let checkout: string | undefined;
  return {
    describe() {
      if (against === undefined) throw new Error('--against names none');
      checkout = checkoutOf(against);
      return Promise.resolve(`Rowcast at ${against}`);
    },
    start: (options) => Hub.start({ ...options, checkout }),
  };
}
