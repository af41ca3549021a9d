// Installs only what building and serving need, at the locked versions: no test or lint tools.
import { execSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The development dependencies that the builds use. */
const FOR_BUILDING = [
  /^(@nestjs\/cli|typescript|rolldown)$/,
  /^@types\/(debug|node|pg|react|react-dom|ws)$/,
  /^(next|next-themes|react|react-dom|react-is|@tanstack\/.+|oauth4webapi)$/,
  /^(tailwindcss|tailwind-merge|@tailwindcss\/.+|clsx|@fontsource-variable\/.+)$/,
  /^(radix-ui|lucide-react|recharts|sonner)$/,
];

// npm can leave out all development dependencies or none, so it is given a shorter manifest.
const STAGE = join('dist', '.install');
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const devDependencies = Object.fromEntries(
  Object.entries(manifest.devDependencies).filter(([name]) =>
    FOR_BUILDING.some((pattern) => pattern.test(name)),
  ),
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
