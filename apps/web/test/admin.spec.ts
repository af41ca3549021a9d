import type { Page } from '@playwright/test';
import { Api } from '#testing/api';
import { PASSWORD } from '#testing/hub';
import { expect, open, rowsOf, test } from './fixtures.js';

const click = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const goTo = (page: Page, name: string) =>
  page.getByRole('navigation').getByRole('link', { name }).click();

test('an admin adds a user, a private channel and a key, and finds it all in the audit log', async ({
  page,
  hub,
  org,
}) => {
  await open(page, org.admin, '/users');
  await click(page, 'New user');
  await page.getByLabel('Email').fill('clerk@example.com');
  await page.getByLabel('Name').fill('Clerk');
  await page.getByLabel('Role').selectOption('viewer');
  await click(page, 'Create user');
  await expect(page.getByRole('row', { name: 'Clerk' })).toContainText('Viewer');

  await goTo(page, 'Channels');
  await click(page, 'New channel');
  await page.getByLabel('Name').fill('Customs');
  await page.getByLabel('Visibility').selectOption('private');
  await click(page, 'Create channel');
  await click(page, 'Members of customs');
  await click(page, 'Add Clerk');
  await expect(rowsOf(page, 'Members')).toHaveCount(2);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'Members of customs' })).toBeFocused();

  await goTo(page, 'API keys');
  await click(page, 'New key');
  await page.getByLabel('Name').fill('Scanner');
  await click(page, 'Create key');
  const key = new Api(hub.url, await page.getByRole('dialog').locator('pre').first().innerText());
  await key.publish();
  await click(page, 'Done');
  await click(page, 'Revoke Scanner');
  await click(page, 'Revoke key');
  await expect(page.getByText('No API keys yet')).toBeVisible();
  expect((await key.get('/api/auth/me')).status).toBe(401);

  await expect(page.getByRole('link', { name: 'Orgs' })).toBeHidden();
  await goTo(page, 'Audit log');
  await page.getByRole('combobox', { name: 'Action' }).selectOption('Member added');
  await expect(page.getByRole('row')).toHaveText([/Action/, /customs.*clerk@example\.com/]);
});

test('an operator creates an org', async ({ page, hub }) => {
  await open(page, hub.operator, '/orgs');
  await click(page, 'New org');
  await page.getByLabel('Slug').fill('couriers');
  await page.getByLabel('email').fill('couriers@example.com');
  await page.getByLabel('password').fill(PASSWORD);
  await click(page, 'Create org');
  await expect(page.getByRole('row', { name: 'couriers' })).toBeVisible();
  expect((await hub.login({ email: 'couriers@example.com', password: PASSWORD })).account.org).toBe(
    'couriers',
  );
});

test('a page that cannot load says so, and can be tried again', async ({ page, org }) => {
  await page.route('**/api/keys', (route) => route.fulfill({ status: 500, body: 'Proxy error' }));
  await open(page, org.admin, '/keys');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('responded with 500');
  await page.unrouteAll();
  await click(page, 'Try again');
  await expect(page.getByText('No API keys yet')).toBeVisible();
});

test('operations shows replicas, traffic and who is online, and hosts only to an operator', async ({
  page,
  hub,
  org,
}) => {
  const user = await org.user('viewer', { username: 'Driver' });
  const socket = await user.on(hub.replicas[1]).socket({ channel: 'general' });
  await open(page, org.admin);
  await org.admin.publishMany(7);
  await expect(page.getByRole('region', { name: 'Health' })).toContainText(
    /Published \/ min7Delivered \/ min(7|14|21)L/,
  );

  await goTo(page, 'Operations');
  const replicas = page.getByRole('table', { name: 'Replicas' });
  await expect(page.getByRole('table', { name: 'Online' })).toContainText('Driver');
  await expect(replicas).toContainText('Up');
  await expect(replicas).not.toContainText('pid');
  await open(page, hub.operator, '/operations');
  await expect(replicas).toContainText(`pid ${hub.replicas[1].child.pid}`);
  await socket.close();
});
