import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// These need nginx and the npm registry, so `npm test` leaves them to `npm run test:deploy`.
export default defineConfig({
  test: {
    include: ['apps/server/test/deploy/*.check.ts'],
    globalSetup: fileURLToPath(new URL('../../../../libs/testing/build.ts', import.meta.url)),
    // Each file keeps one core busy at most, and much of the time waits for the registry.
    maxWorkers: 3,
    testTimeout: 60_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 15_000, interval: 25 } },
  },
});
