import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Page } from '@playwright/test';
import { Hub, type Org } from '#testing/hub';
import { freePort } from '#testing/loopback';
import { expect, test as base } from './fixtures.js';

export { expect };

const EXAMPLE = fileURLToPath(new URL('../../../examples/inbox/server.js', import.meta.url));

export const bell = (page: Page) => page.getByRole('button', { name: /^Notifications/ });
export const panel = (page: Page) => page.getByRole('dialog');
export const items = (page: Page) => panel(page).getByRole('listitem');

/** examples/inbox, as it is, in front of an org of its own. */
class Shop {
  private backend: ChildProcess | undefined;

  constructor(
    readonly hub: Hub,
    private readonly org: Org,
    private readonly allowedPort: number,
  ) {}

  /** Opens its page, and waits until the bell has its count. */
  async open(page: Page) {
    const { org } = this;
    const { admin } = org;
    await page.goto(await this.serve(this.allowedPort));
    await expect(bell(page)).toHaveAccessibleName(/unread/);
    const { id } = (await admin.must('PUT', '/api/users/external/customer-42', {})).data;
    const join = async (name: string) => {
      await admin.must('POST', '/api/channels', { name });
      await admin.must('PUT', `/api/channels/${name}/members/${id}`);
    };
    return {
      org,
      admin,
      join,
      send: (fields: object) => admin.publish({ recipient: id, ...fields }),
    };
  }

  async serveUnlisted() {
    return this.serve(await freePort());
  }

  async stop() {
    if (this.backend?.kill()) await once(this.backend, 'exit');
  }

  private async serve(port: number) {
    const { token } = await this.org.key('admin');
    this.backend = spawn(process.execPath, [EXAMPLE], {
      env: { PORT: String(port), ROWCAST_URL: this.hub.url, ROWCAST_TOKEN: token },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    await once(this.backend.stdout!, 'data');
    return `http://127.0.0.1:${port}`;
  }
}

export const test = base.extend<{ shop: Shop }, { allowedPort: number }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it
  allowedPort: [async ({}, use) => use(await freePort()), { scope: 'worker' }],
  hub: [
    async ({ allowedPort }, use) => {
      const hub = new Hub({ env: { ALLOWED_ORIGINS: `http://127.0.0.1:${allowedPort}` } });
      await use(await hub.start());
      await hub.stop();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  shop: async ({ hub, org, allowedPort }, use) => {
    const shop = new Shop(hub, org, allowedPort);
    await use(shop);
    await shop.stop();
  },
});
