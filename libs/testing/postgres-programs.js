// This is JavaScript because the release scripts, which nothing compiles, use it too.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
const DEBIAN = '/usr/lib/postgresql';

function debianFolders() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN) : [];
  return versions.sort((a, b) => Number(b) - Number(a)).map((it) => join(DEBIAN, it, 'bin'));
}

/**
 * One of PostgreSQL's programs. All come from one installation, since they refuse other versions.
 * With none installed this is the bare name, which then fails to run.
 * @param {string} name
 */
export function postgresProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...debianFolders()];
  const initdb = folders.map((folder) => join(folder, 'initdb')).find((path) => existsSync(path));
  // The PATH may hold links to only some of them.
  return initdb ? join(dirname(realpathSync(initdb)), name) : name;
}

/** Who the programs run as, if not the caller: Postgres refuses to run as root. */
export function postgresOwner() {
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : null;
}
