import swc from 'unplugin-swc';
import { defaultExclude, defineConfig, type TestProjectConfiguration } from 'vitest/config';
import { hasPostgres } from './libs/testing/postgres-server.js';
import { SlowFirst } from './libs/testing/slow-first.js';

// A test runs on both engines, unless its name ends in .sqlite.test.ts or .postgres.test.ts.
// These have no database, or do not depend on which it is, and run only in the SQLite project:
const ONCE = ['**/*.once.test.*', 'libs/{domain,client}/**', 'chaos/**'];

const sqlite: TestProjectConfiguration = {
  extends: true,
  test: { name: 'sqlite', exclude: [...defaultExclude, '**/*.postgres.test.*'] },
};

const postgres: TestProjectConfiguration = {
  extends: true,
  test: {
    name: 'postgres',
    exclude: [...defaultExclude, '**/*.sqlite.test.*', ...ONCE],
    globalSetup: 'libs/testing/postgres-setup.ts',
  },
};

export default defineConfig({
  // Vite's own transform emits no decorator metadata, which Nest and TypeORM read.
  plugins: [swc.vite()],
  oxc: false,
  ssr: { resolve: { conditions: ['rowcast-source', 'node'] } },
  test: {
    include: ['{apps/server,libs/*,chaos}/test/**/*.test.{ts,tsx}'],
    globalSetup: 'libs/testing/build.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 4,
    sequence: { sequencer: SlowFirst },
    execArgv: ['--min-semi-space-size=16'],
    // A worker keeps its modules and its shared hub from file to file.
    isolate: false,
    setupFiles: 'libs/testing/undo-stubs.ts',
    expect: { poll: { timeout: 15_000, interval: 25 } },
    projects: hasPostgres() ? [sqlite, postgres] : [sqlite],
  },
});
