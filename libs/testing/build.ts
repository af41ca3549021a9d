import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { TestProject } from 'vitest/node';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** Builds what is out of date. */
export function ensureBuilt(...flags: string[]) {
  execFileSync(process.execPath, ['scripts/ensure-built.js', ...flags], {
    cwd: ROOT,
    stdio: 'inherit',
  });
}

/** Tests run the built server, so every run starts with this, however it was started. */
export default function setup(project: TestProject) {
  ensureBuilt('--server');
  project.onTestsRerun(() => ensureBuilt('--server'));
}
