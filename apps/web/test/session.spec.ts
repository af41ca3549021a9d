import type { Page } from '@playwright/test';
import { type Org, PASSWORD } from '#testing/hub';
import { connection, expect, open, rowsOf, test } from './fixtures.js';

async function signIn(page: Page, org: Org) {
  await page.goto('/login');
  await page.getByLabel('Email').fill(org.admin.account.email);
  await page.getByLabel('Password').fill(PASSWORD);
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
  await expect(connection(page)).toHaveText('Live');
}

test('a window stays the account that it names, after another signs in to a second org', async ({
  page,
  context,
  hub,
  org,
}) => {
  const sockets: { close(): Promise<void> }[] = [];
  await page.routeWebSocket(/\/ws\?/, (socket) => {
    socket.connectToServer();
    sockets.push(socket);
  });
  await signIn(page, org);
  const [second, other] = [await hub.org(), await context.newPage()];
  await signIn(other, second);

  // Its next socket opens with the second org's cookie.
  await Promise.all(sockets.splice(0).map((socket) => socket.close()));
  await expect.poll(() => sockets.length).toBeGreaterThan(0);
  await expect(connection(page)).toHaveText('Live');
  await second.admin.publish({ title: 'Of the second' });
  await page.getByRole('button', { name: 'Compose' }).click();
  await page.getByLabel('To channel').fill('general');
  await page.getByLabel('Title').fill('Of the first');
  await page.getByRole('button', { name: 'Publish' }).click();

  await expect(rowsOf(page)).toHaveText([/Of the first/]);
  await expect(page.getByText(`Org: ${org.slug}`)).toBeVisible();
  await expect(rowsOf(other)).toHaveText([/Of the second/]);
  expect(await org.admin.titles('/api/notifications')).toEqual(['Of the first']);
  expect(await second.admin.titles('/api/notifications')).toEqual(['Of the second']);
});

test("a window renews its own token while the cookie is another's", async ({ page, hub, org }) => {
  const user = await org.user();
  await open(page, user);
  const other = (await hub.org()).admin;
  await page.context().addCookies([{ name: 'jwtToken', value: other.token!, url: hub.url }]);
  const renewal = page.waitForResponse(
    (it) => it.url().endsWith('/refresh') && 'authorization' in it.request().headers(),
  );
  // Past two thirds of the token's life, as after a sleep.
  await page.clock.setSystemTime(Date.now() + 700_000);
  expect((await (await renewal).json()).data.user.id).toBe(user.id);
  await org.admin.publish({ title: 'Still ours' });
  await expect(rowsOf(page)).toHaveText([/Still ours/]);
});

test('sign-in says why the session ended, and nothing on a first visit', async ({ page, org }) => {
  const alert = page.getByRole('main').getByRole('alert');
  await page.goto('/inbox');
  await expect(page.getByLabel('Email')).toBeVisible();
  await expect(alert).toBeHidden();

  const user = await org.user();
  await open(page, user, '/inbox');
  await org.admin.must('PATCH', `/api/users/${user.id}`, { password: PASSWORD });
  await expect(alert).toHaveText(/^Your session has ended\. The password has changed/);
});

test('a network that goes silent shows soon, and what was missed arrives', async ({
  page,
  org,
}) => {
  let isSilent = false;
  await page.routeWebSocket(/\/ws\?/, (socket) => {
    socket.connectToServer().onMessage((frame) => isSilent || socket.send(frame));
  });
  await open(page, await org.user());
  isSilent = true;
  // The client's default heartbeat would take at least 20 s.
  await expect(connection(page)).toHaveText('Reconnecting', { timeout: 15_000 });
  await org.admin.publish({ title: 'Missed' });
  isSilent = false;
  await expect(rowsOf(page)).toHaveText([/Missed/]);
});

test('an admin makes a guest and admits it to an open channel', async ({ page, browser, org }) => {
  const customer = await org.user('viewer', { username: 'Customer' });
  for (const channel of ['news', 'staff'])
    await org.admin.publish({ channel, title: `On ${channel}` });
  await open(page, org.admin, '/users');
  await page.getByRole('button', { name: 'Edit Customer' }).click();
  await page.getByLabel('Role').selectOption('guest');
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('row', { name: /Customer/ })).toContainText('Guest');

  const theirs = await browser.newPage();
  await open(theirs, customer, '/inbox');
  await expect(theirs.getByText('Your inbox is empty')).toBeVisible();
  await expect(theirs.getByRole('button', { name: 'Compose' })).toBeHidden();
  await page.getByRole('link', { name: 'Channels' }).click();
  await page.getByRole('button', { name: 'Members of news' }).click();
  await page.getByRole('button', { name: 'Add Customer' }).click();
  await expect(rowsOf(theirs, 'Inbox')).toHaveText([/On news/]);
  await theirs.close();
});
