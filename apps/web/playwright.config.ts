import { defineConfig } from '@playwright/test';
import { executablePath } from '../../scripts/chromium.js';

const DISABLED_FEATURES = [
  // Chromium would load these pages of its own for every test's window, at a second of CPU each time.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup',
  // Playwright's choices, which a second --disable-features would undo.
  'AimEnabled,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay',
  'MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView,TcpPortRandomizationWin,ThirdPartyStoragePartitioning',
];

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
    launchOptions: { executablePath, args: [`--disable-features=${DISABLED_FEATURES.join()}`] },
  },
});
