// Runs the build of a library that is being packed, from its folder. In a checkout with nothing
// installed, it first fetches the library's devDependencies alone, at the project's locked versions.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');

/** Every library finds packages here, and npm has its .bin on the path. */
const BORROWED = join(ROOT, 'libs/node_modules');

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

// Standard output stays clear, for the file name that `npm pack` prints there.
const run = (command) => execSync(command, { stdio: ['inherit', process.stderr, 'inherit'] });

const { packages } = read(join(ROOT, 'package-lock.json'));
const missing = Object.keys(read('package.json').devDependencies)
  .filter((name) => !existsSync(join(ROOT, 'node_modules', name)))
  .map((name) => `${name}@${packages[`node_modules/${name}`].version}`);

try {
  if (missing.length > 0) {
    console.error(`Fetching ${missing.join(', ')} for this build.`);
    // The flags of `npm pack` reach this npm too, through the environment.
    const flags = '--no-dry-run --no-save --no-package-lock --ignore-scripts --no-audit --no-fund';
    run(`npm install --prefix .. ${flags} ${missing.join(' ')}`);
  }
  run(process.argv.slice(2).join(' '));
} catch ({ message }) {
  console.error(message);
  process.exitCode = 1;
} finally {
  // Left there, they would hide what the project installs later.
  if (missing.length > 0) rmSync(BORROWED, { recursive: true, force: true });
}
