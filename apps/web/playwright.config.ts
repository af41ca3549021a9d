import { defineConfig } from '@playwright/test';
import { executablePath } from '../../scripts/chromium.js';

export default defineConfig({
  globalSetup: './test/build.ts',
  testDir: 'test',
  outputDir: '../../test-results',
  reporter: 'list',
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    viewport: { width: 1360, height: 820 },
    locale: 'en-GB',
    // Far from UTC, so that a date that is wrongly taken for UTC shows.
    timezoneId: 'Pacific/Auckland',
    contextOptions: { reducedMotion: 'reduce' },
    screenshot: 'only-on-failure',
    launchOptions: { executablePath },
  },
});
