import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TestProject } from 'vitest/node';
import { Api } from './api.js';
import { DISCARDED_PASSWORD } from './cheap-password.js';
import { BIN, bundlePath, Rowcast } from './process.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** Builds what is out of date. */
export function ensureBuilt(...flags: string[]) {
  execFileSync(process.execPath, ['scripts/ensure-built.js', ...flags], {
    cwd: ROOT,
    stdio: 'inherit',
  });
}

/** Uses one hub a little, so that the bytecode which it leaves has what most tests call. */
async function recordBytecode() {
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-test-'));
  const login = { email: 'admin@example.com', password: DISCARDED_PASSWORD };
  const env = { PORT: '0', ADMIN_PASSWORD: login.password, RECORD_BYTECODE: 'on' };
  const rowcast = new Rowcast(['serve'], folder, env);
  try {
    const url = await rowcast.listening();
    const { data } = await new Api(url).must('POST', '/api/auth/login', login);
    const admin = new Api(url, data.token);
    const socket = await admin.socket({ channel: 'general' });
    await socket.hears(await admin.publish());
    await admin.must('GET', '/api/inbox');
  } finally {
    await rowcast.stop();
    rmSync(folder, { recursive: true });
  }
}

/** Bundles the built server if it has changed, and names the bundle to the workers that start later. */
export async function ensureBundled() {
  const path = (process.env.ROWCAST_BUNDLE = bundlePath());
  if (existsSync(`${path}.bytecode`)) return;
  rmSync(dirname(path), { recursive: true, force: true });
  mkdirSync(dirname(path), { recursive: true });
  const { bundle } = await import('./bundle.js');
  writeFileSync(path, await bundle(BIN));
  await recordBytecode();
}

/** Tests run the built server, so every run starts with this, however it was started. */
export default async function setup(project: TestProject) {
  const prepare = () => (ensureBuilt('--server'), ensureBundled());
  await prepare();
  project.onTestsRerun(prepare);
}
