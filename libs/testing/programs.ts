import { spawnSync } from 'node:child_process';

/** Debian's, which sees the `python3-*` packages whatever else is on the path. */
export const PYTHON = '/usr/bin/python3';

/** Whether this command succeeds here. If not, its tests are skipped; CI must have them all. */
export function canRun(name: string, command: string, ...args: string[]) {
  if (spawnSync(command, args).status === 0) return true;
  if (process.env.CI) throw new Error(`CI needs ${name}.`);
  console.warn(`${name} is not installed, so the tests with it are skipped.`);
  return false;
}

export function hasPython(...modules: string[]) {
  const find =
    'import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))';
  return canRun(`Python with ${modules.join(', ')}`, PYTHON, '-c', find, ...modules);
}
