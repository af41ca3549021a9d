import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TestProject } from 'vitest/node';
import { MODULE_CACHE, Rowcast } from './process.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** Builds what is out of date. */
export function ensureBuilt(...flags: string[]) {
  execFileSync(process.execPath, ['scripts/ensure-built.js', ...flags], {
    cwd: ROOT,
    stdio: 'inherit',
  });
}

/** Starts and stops one hub, which records what it loads. See module-cache.cjs. */
async function ensureModuleCache() {
  if (existsSync(MODULE_CACHE)) return;
  mkdirSync(dirname(MODULE_CACHE), { recursive: true });
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-test-'));
  const rowcast = new Rowcast(['serve'], folder, { PORT: '0', RECORD_MODULE_CACHE: 'on' });
  try {
    await rowcast.listening();
  } finally {
    await rowcast.stop();
    rmSync(folder, { recursive: true });
  }
}

/** Tests run the built server, so every run starts with this, however it was started. */
export default async function setup(project: TestProject) {
  ensureBuilt('--server');
  await ensureModuleCache();
  project.onTestsRerun(() => ensureBuilt('--server'));
}
