// Brings a checkout up to date, so that `npm start` and `npm test` need no step before them.
// --server leaves out the console, --force rebuilds what is current, --prepare never installs,
// and --lean does without the test and lint tools.
import { execSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

const BUILDS = [
  {
    script: 'build:server',
    sources: [
      'apps/server/src',
      'libs/domain/src',
      'libs/nest/src',
      'libs/persistence/src',
      'libs/client/src',
      'tsconfig.json',
      'tsconfig.build.json',
    ],
    outputs: ['dist/apps/server', 'dist/libs'],
  },
  {
    script: 'build:embed',
    sources: ['libs/client/src'],
    outputs: ['dist/apps/embed'],
  },
  {
    script: 'build:web',
    sources: ['apps/web/src', 'apps/web/public', 'apps/web/next.config.mjs', 'libs/client/src'],
    outputs: ['dist/apps/web', 'libs/client/dist'],
  },
];

// npm runs `prepare` after it has installed, and before it packs a checkout or a git URL.
const isPreparing = process.argv.includes('--prepare');

function lastChange(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...children.map((name) => lastChange(join(path, name))));
}

function run(command) {
  try {
    // Standard output stays clear, for the file name that `npm pack` prints there.
    execSync(command, { stdio: ['inherit', process.stderr, 'inherit'] });
  } catch {
    console.error(`"${command}" failed.`);
    process.exit(1);
  }
}

if (isPreparing && !existsSync('node_modules/@nestjs/cli')) {
  console.error('Not building, since the development dependencies are not installed.');
  process.exit(0);
}

function install() {
  const hasTools = existsSync('node_modules/vitest');
  const needsTools = !process.argv.includes('--lean');
  if (lastChange('package-lock.json') > lastChange('node_modules/.package-lock.json')) {
    console.error(
      'Installing dependencies. SQLite may have to be compiled, which takes a few minutes.',
    );
    run(
      hasTools || needsTools
        ? 'npm ci --include=dev --loglevel=error'
        : 'node scripts/install-lean.js',
    );
  } else if (needsTools && !hasTools) {
    console.error('Installing the test and lint tools.');
    // Unlike `npm ci`, this keeps a SQLite that was compiled.
    run('npm install --no-save --include=dev --loglevel=error');
  }
}

if (!isPreparing) install();

for (const { script, sources, outputs } of process.argv.includes('--server')
  ? BUILDS.slice(0, -1)
  : BUILDS) {
  const stamp = join('dist', `.${script.replace(':', '-')}`);
  const stale = [...sources, 'package-lock.json'].some((it) => lastChange(it) > lastChange(stamp));
  if (!stale && !process.argv.includes('--force')) continue;
  for (const path of [stamp, ...outputs]) rmSync(path, { recursive: true, force: true });
  // A file that is saved during the build must count as newer than it.
  const startedAt = new Date();
  console.error(`Running ${script}.`);
  run(`npm run --silent ${script}`);
  mkdirSync('dist', { recursive: true });
  writeFileSync(stamp, '');
  utimesSync(stamp, startedAt, startedAt);
}
