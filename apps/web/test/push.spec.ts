import { createECDH, randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { Page } from '@playwright/test';
import ece from 'http_ece';
import { listenOnLoopback } from '#testing/loopback';
import { expect, open, test } from './fixtures.js';

test.use({ permissions: ['notifications'] });

/** Chromium's own push service is on the internet, so the page is given a subscription at one on loopback. */
async function startPushService(page: Page) {
  const privateKey = createECDH('prime256v1');
  const keys = {
    p256dh: privateKey.generateKeys('base64url'),
    auth: randomBytes(16).toString('base64url'),
  };
  const pushes: string[] = [];
  const server = createServer(async (request, response) => {
    const secrets = { version: 'aes128gcm', privateKey, authSecret: keys.auth };
    pushes.push(ece.decrypt(await buffer(request), secrets).toString());
    response.writeHead(201, { connection: 'close' }).end();
  }).unref();
  const endpoint = `http://127.0.0.1:${await listenOnLoopback(server)}/browser`;
  await page.addInitScript(
    (json) => {
      const subscription: any = {
        ...json,
        toJSON: () => json,
        unsubscribe: async () => localStorage.removeItem('pushKey'),
      };
      PushManager.prototype.getSubscription = async () =>
        localStorage.pushKey ? subscription : null;
      PushManager.prototype.subscribe = async (options) => {
        localStorage.pushKey = options!.applicationServerKey;
        return subscription;
      };
    },
    { endpoint, keys },
  );
  return pushes;
}

/** Waits until the worker has shown it: Chromium loses a notification that is listed while on its way. */
async function deliverPush(page: Page, data: string) {
  await page.evaluate(async () => void (await navigator.serviceWorker.ready));
  const [worker] = page.context().serviceWorkers();
  await worker.evaluate(() => {
    const scope: any = self;
    const { registration } = scope;
    const show = Object.getPrototypeOf(registration).showNotification.bind(registration);
    scope.hasShown = false;
    registration.showNotification = async (...args) => {
      await show(...args);
      scope.hasShown = true;
    };
  });
  const cdp = await page.context().newCDPSession(page);
  const found = new Promise<string>((resolve) =>
    cdp.on('ServiceWorker.workerRegistrationUpdated', ({ registrations: [first] }) => {
      if (first) resolve(first.registrationId);
    }),
  );
  await cdp.send('ServiceWorker.enable');
  const { origin } = new URL(page.url());
  await cdp.send('ServiceWorker.deliverPushMessage', { origin, registrationId: await found, data });
  await expect.poll(() => worker.evaluate('hasShown')).toBe(true);
}

const shown = (page: Page) =>
  page.evaluate(async () => {
    const all = await (await navigator.serviceWorker.ready).getNotifications();
    return all.map(({ title, body, data }) => ({ title, body, url: data.url }));
  });

test("the hub's push is shown by the service worker, and a click opens its link", async ({
  page,
  context,
  hub,
  org,
}) => {
  const pushes = await startPushService(page);
  const user = await org.user('viewer');
  await open(page, user, '/away');
  await page.getByRole('button', { name: 'Turn on in this browser' }).click();
  await expect(page.getByRole('switch', { name: 'Push' })).toBeChecked();
  expect(await page.evaluate(() => localStorage.pushKey)).toBe(
    (await user.get('/api/push/key')).data.publicKey,
  );

  const url = `${hub.url}/channels`;
  await org.admin.publish({ title: 'Freezer <2> is warm', message: '−4 °C', url });
  await expect.poll(() => pushes).toHaveLength(1);
  await deliverPush(page, pushes[0]);
  expect(await shown(page)).toEqual([{ title: 'Freezer <2> is warm', body: '−4 °C', url }]);

  // Only a person's click lets a worker open a window, so this records what it asks for.
  const opened = await context.serviceWorkers()[0].evaluate(async () => {
    const worker: any = self;
    const [notification] = await worker.registration.getNotifications();
    return new Promise((resolve) => {
      worker.clients.openWindow = resolve;
      const click = new worker.NotificationEvent('notificationclick', { notification });
      worker.dispatchEvent(Object.assign(click, { waitUntil() {} }));
    });
  });
  expect(opened).toBe(url);
  await expect.poll(() => shown(page)).toEqual([]);

  await deliverPush(page, 'not JSON');
  expect(await shown(page)).toEqual([
    { title: 'Rowcast', body: 'not JSON', url: `${hub.url}/inbox` },
  ]);

  const subscriptions = () =>
    hub.database.query('SELECT 1 FROM rowcast_push_subscriptions WHERE org = ?', org.slug);
  expect(await subscriptions()).toHaveLength(1);
  await page.getByRole('button', { name: /^Account/ }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(page).toHaveURL(/login/);
  expect(await subscriptions()).toEqual([]);
});

test('Chromium finds the console installable', async ({ page, org }) => {
  await open(page, org.admin, '/inbox');
  const cdp = await page.context().newCDPSession(page);
  const { url, errors } = await cdp.send('Page.getAppManifest');
  expect([url, errors]).toEqual([`${org.admin.url}/manifest.webmanifest`, []]);
  const { installabilityErrors } = await cdp.send('Page.getInstallabilityErrors');
  // A test's browser context is a private window.
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);
});
