import { PASSWORD } from '#testing/hub';
import { connection, expect, open, test } from './fixtures.js';

test('signing in leads to the page that was asked for, and signing out ends every tab', async ({
  page,
  context,
  org,
}) => {
  await page.goto('/inbox?view=unread');
  await page.getByLabel('Email').fill(org.admin.account.email);
  await page.getByLabel('Password').fill('not the password');
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('password');

  await page.getByLabel('Password').fill(PASSWORD);
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
  await expect(page).toHaveURL('/inbox?view=unread');
  await expect(connection(page)).toHaveText('Live');

  const other = await context.newPage();
  await other.goto('/sent');
  await expect(connection(other)).toHaveText('Live');
  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(page).toHaveURL(/\/login/);
  await expect(other).toHaveURL('/login?next=%2Fsent');
});

test('someone who registers is a member, and stays on the hub whatever the link says', async ({
  page,
}) => {
  await page.goto(`/register?next=${encodeURIComponent('//127.0.0.1:1/')}`);
  await page.getByLabel('Name').fill('Picker');
  await page.getByLabel('Email').fill('picker@example.com');
  await page.getByLabel('Password').fill(PASSWORD);
  await page.getByRole('button', { name: 'Create account' }).click();

  await expect(page).toHaveURL('/');
  await expect(page.getByRole('button', { name: 'Compose' })).toBeVisible();
  await expect(page.getByRole('link', { name: 'Users' })).toBeHidden();
  await page.goto('/users');
  await expect(page.getByText('This page is not for your role')).toBeVisible();
});

test('changing the password keeps this tab signed in and live', async ({ page, hub, org }) => {
  await open(page, org.admin, '/inbox');
  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'Change password' }).click();
  await page.getByLabel('Current password').fill(PASSWORD);
  await page.getByLabel('New password').fill('another fine password');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Your password was changed.')).toBeVisible();

  const admin = await hub.login({
    email: org.admin.account.email,
    password: 'another fine password',
  });
  await admin.publish({ title: 'Still signed in' });
  await expect(page.getByText('Still signed in')).toBeVisible();
});
