import { afterAll, vi } from 'vitest';

// The worker goes on to the next file, with the same modules and globals.
afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});
