import { spawnSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

/** A path from the repository's root. This file runs from bench/dist/bench/host. */
export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
}

/** The version of the npm package in `folder`. */
export async function packageVersion(folder: string): Promise<string> {
  const manifest = await readFile(fromRoot(`${folder}/package.json`), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** All that a program prints when it is asked about itself. */
export function askProgram(command: string, flag: string): string {
  const { error, stdout, stderr } = spawnSync(command, [flag], { encoding: 'utf8' });
  if (error) throw new Error(`${command} is not on the PATH`);
  return stdout + stderr;
}

export function versionIn(text: string): string {
  return /\d+(\.\d+)+/.exec(text)?.[0] ?? 'of unknown version';
}
