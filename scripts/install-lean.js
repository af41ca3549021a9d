// Installs only what building and serving need, at the locked versions: no test or lint tools.
import { execSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isForBuilding } from './build-dependencies.js';

// npm can leave out all development dependencies or none, so it is given a shorter manifest.
const STAGE = join('dist', '.install');
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const devDependencies = Object.fromEntries(
  Object.entries(manifest.devDependencies).filter(([name]) => isForBuilding(name)),
);

mkdirSync(STAGE, { recursive: true });
try {
  writeFileSync(
    join(STAGE, 'package.json'),
    JSON.stringify({ ...manifest, devDependencies, scripts: {} }),
  );
  for (const name of ['package-lock.json', '.npmrc']) copyFileSync(name, join(STAGE, name));
  execSync('npm ci --prefix . --include=dev --loglevel=error', { cwd: STAGE, stdio: 'inherit' });
  rmSync('node_modules', { recursive: true, force: true });
  renameSync(join(STAGE, 'node_modules'), 'node_modules');
} catch ({ message }) {
  console.error(message);
  process.exitCode = 1;
} finally {
  rmSync(STAGE, { recursive: true, force: true });
}
