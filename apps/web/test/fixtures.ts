import { test as base, expect, type Page } from '@playwright/test';
import type { Api } from '#testing/api';
import { Hub, type Org } from '#testing/hub';

export { expect };

export const test = base.extend<{ org: Org; watchdog: void }, { hub: Hub }>({
  hub: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it
    async ({}, use) => {
      const hub = new Hub({
        replicas: 2,
        env: { REGISTRATION: 'open', OUTBOUND_ALLOW: '127.0.0.1' },
      });
      await use(await hub.start());
      await hub.stop();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ hub }, use) => use(hub.url),
  org: async ({ hub }, use) => use(await hub.org()),

  /** Fails any test in which a page crashes, breaks its policy or asks for something from outside. */
  watchdog: [
    async ({ context }, use) => {
      const problems: string[] = [];
      context.on('weberror', (crash) => problems.push(crash.error().message));
      context.on(
        'console',
        (line) => line.text().includes('Content Security Policy') && problems.push(line.text()),
      );
      context.on('request', (request) => {
        if (!/^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()))
          problems.push(request.url());
      });
      await use();
      expect(problems).toEqual([]);
    },
    { auto: true },
  ],
});

export const connection = (page: Page) => page.getByRole('status', { name: 'Connection' });
export const rowsOf = (page: Page, list = 'Notifications') =>
  page.getByRole('list', { name: list, exact: true }).getByRole('listitem');

/** Opens a page of the console as the caller, and waits until it is live. */
export async function open(page: Page, caller: Api, path = '/') {
  await page
    .context()
    .addCookies([{ name: 'jwtToken', value: caller.token!, url: caller.url, httpOnly: true }]);
  await page.goto(caller.url + path);
  await expect(connection(page)).toHaveText('Live');
}
