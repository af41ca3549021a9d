import { once } from 'node:events';
import { Client as Stomp } from '@stomp/stompjs';
import { io } from 'socket.io-client';
import SockJS from 'sockjs-client';
import { ADMIN } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { freePort } from '#testing/loopback';
import { canRun } from '#testing/programs';
import { startNginx } from '../../server/test/deploy/nginx.js';
import { bell, items } from './embed-fixtures.js';
import { connection, expect, rowsOf, test as base } from './fixtures.js';
import { startProvider } from './identity-provider.js';

const PROXIES = {
  'passes the prefix on': (shipped: string) => shipped,
  'strips the prefix': (shipped: string) =>
    shipped.replace(
      /location \/ \{[^]*/,
      'location /rowcast/ { proxy_pass http://same_replica/; } } }',
    ),
};

base.skip(!canRun('nginx', 'sh', '-c', 'PATH=$PATH:/usr/sbin nginx -v'));

for (const [name, edit] of Object.entries(PROXIES)) {
  const test = base.extend<{ url: string }>({
    url: async ({ hub }, use) => {
      // Each of the three must know the address of the next before it starts.
      const port = await freePort();
      const nginx = await startNginx(Array(2).fill({ url: `http://127.0.0.1:${port}` }), edit);
      const url = `${nginx.url}/rowcast`;
      const provider = await startProvider(url);
      const env = { PORT: String(port), PUBLIC_URL: `${url}/`, TRUST_PROXY: 'on', ...provider.env };
      const replica = await hub.serve(env);
      await expect.poll(async () => (await fetch(`${url}/ready`)).status).toBe(200);
      await use(url);
      await Promise.all([nginx.stop(), replica.stop('SIGKILL')]);
      provider.stop();
    },
  });

  test(`all of it works under a path, behind an nginx that ${name}`, async ({
    page,
    context,
    hub,
    url,
  }) => {
    const strays: string[] = [];
    context.on('response', (response) => {
      const isOurs = response.url().startsWith(new URL(url).origin);
      if (isOurs && (response.status() === 404 || !response.url().startsWith(`${url}/`)))
        strays.push(response.url());
    });
    const title = `Behind one that ${name}`;

    await test.step('the console and its cookie', async () => {
      await page.goto(`${url}/inbox?view=unread`);
      await page.getByLabel('Email').fill(ADMIN.email);
      await page.getByLabel('Password').fill(ADMIN.password);
      await page.getByRole('button', { name: 'Sign in', exact: true }).click();
      await expect(page).toHaveURL(`${url}/inbox?view=unread`);
      await expect(connection(page)).toHaveText('Live');
      expect(await context.cookies()).toMatchObject([{ name: 'jwtToken', path: '/rowcast' }]);

      await page.evaluate(() => Object.assign(window, { wasNotReloaded: true }));
      for (const [place, path] of [
        ['Channels', '/channels'],
        ['Live feed', '/'],
      ]) {
        await page.getByRole('navigation').getByRole('link', { name: place }).click();
        await expect(page.getByRole('heading', { level: 1 })).toHaveText(place);
        await expect(page).toHaveURL(url + path);
      }
      expect(await page.evaluate(() => 'wasNotReloaded' in window)).toBe(true);
      await hub.operator.publish({ title });
      await rowsOf(page).getByText(title).click();
      await page.reload();
      await expect(page.getByRole('dialog').getByText(title)).toBeVisible();
      await page.keyboard.press('Escape');
    });

    await test.step('server-sent events and Swagger, by the cookie', async () => {
      const first = await page.evaluate(
        () =>
          new Promise(
            (resolve) => (new EventSource('api/stream').onmessage = ({ data }) => resolve(data)),
          ),
      );
      expect(first).toContain('"connected"');
      const opening = context.waitForEvent('page');
      await page.getByRole('link', { name: 'API reference' }).click();
      const docs = await opening;
      await docs.getByText('Who the credential stands for').click();
      await docs.getByRole('button', { name: 'Try it out' }).click();
      await docs.getByRole('button', { name: 'Execute' }).click();
      await expect(docs.locator('.live-responses-table')).toContainText(ADMIN.email);
      await docs.close();
    });

    await test.step('the element', async () => {
      const shop = await context.newPage();
      // A page that is really served: Chromium keeps a made-up one from opening sockets to loopback.
      await shop.goto(`${url}/api/docs`);
      await shop.addScriptTag({ url: `${url}/embed/inbox.js`, type: 'module' });
      const element = `<rowcast-inbox hub="${url}" token="${hub.operator.token}"></rowcast-inbox>`;
      await shop.evaluate((html) => document.body.insertAdjacentHTML('afterbegin', html), element);
      await expect(bell(shop)).toHaveAccessibleName(/unread/);
      await bell(shop).click();
      await hub.operator.publish({ title: `${title}, embedded` });
      await expect(items(shop).first()).toContainText(`${title}, embedded`);
      await shop.close();
    });

    await test.step('the dialects', async () => {
      const api = hub.operator.on({ url });
      const heard = new Set<string>();
      const plain = ['/api/ws', '/ws/notifications'].map(async (path) => {
        const socket = await Socket.open(url + path, api.headers);
        socket.on('frame', () => heard.add(path));
        return () => socket.close();
      });
      const socketIo = ['polling', 'websocket'].map(async (transport) => {
        const options = { path: '/rowcast/socket.io', transports: [transport], forceNew: true };
        const socket = io(new URL(url).origin, { ...options, auth: { token: api.token } });
        socket.on('notification', () => heard.add(`Socket.IO ${transport}`));
        await once(socket as any, 'connect');
        return () => socket.close();
      });
      const stomp = ['xhr-polling', 'websocket'].map(async (transport) => {
        const client = new Stomp({
          webSocketFactory: () =>
            new SockJS(`${url}/chats`, null, { transports: [transport], timeout: 30_000 }),
          connectHeaders: api.headers,
        });
        await new Promise((resolve) => {
          client.onConnect = resolve;
          client.activate();
        });
        const onMessage = () => heard.add(`STOMP ${transport}`);
        client.subscribe('/user/queue/notificacion', onMessage, { receipt: 'subscribed' });
        await new Promise((resolve) => client.watchForReceipt('subscribed', resolve));
        return () => client.deactivate({ force: true });
      });
      const closers = await Promise.all([...plain, ...socketIo, ...stomp]);
      await api.publish({ recipient: api.id });
      await expect.poll(() => heard.size).toBe(closers.length);
      await Promise.all(closers.map((close) => close()));
    });

    await test.step('signing out, and single sign-on', async () => {
      await page.getByRole('button', { name: 'Account' }).click();
      await page.getByRole('menuitem', { name: 'Sign out' }).click();
      await page.getByRole('button', { name: 'single sign-on' }).click();
      await page.getByRole('button', { name: 'Allow' }).click();
      await expect(page).toHaveURL(`${url}/`);
      await expect(page.getByRole('button', { name: 'Account' })).toContainText('Yard manager');
      expect((await context.cookies()).map((it) => it.name)).not.toContain('jwtToken');
    });
    expect(strays).toEqual([]);
  });
}
