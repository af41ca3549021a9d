import type { Page } from '@playwright/test';
import { expect, open, rowsOf, test } from './fixtures.js';

const click = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

test('a notification is composed with links, replaced by its key, and deleted', async ({
  page,
  org,
}) => {
  await open(page, org.admin);
  await page
    .getByRole('button', { name: /^Compose/ })
    .first()
    .click();
  await page.getByLabel('To channel').fill('dock');
  await page.getByLabel('Title').fill('Truck 7 is late');
  await page.getByLabel('Link').fill('https://example.com/trucks/7');
  await page.getByText('More options').click();
  await page.getByRole('dialog').getByLabel('Key').fill('truck-7');
  await page.getByLabel('Action 1').fill('Map');
  await page.getByLabel('Address 1').fill('javascript:alert(1)');
  await click(page, 'Publish');
  await expect(page.getByText('must be an http or https URL').first()).toBeVisible();
  await page.getByLabel('Address 1').fill('/map');
  await page.getByLabel('Data').fill('{"n": 1000000000000000000001}');
  await click(page, 'Publish');
  await expect(page.getByText('too large to keep exactly').first()).toBeVisible();
  await page.getByLabel('Data').fill('{"n": 6.02e23}');
  await click(page, 'Publish');

  await rowsOf(page).getByText('Truck 7 is late').click();
  await expect(page.getByRole('link', { name: 'Open link' })).toHaveAttribute(
    'href',
    'https://example.com/trucks/7',
  );
  await expect(page.getByRole('link', { name: 'Map' })).toHaveAttribute('href', '/map');

  await org.admin.publish({ channel: 'dock', key: 'truck-7', title: 'Truck 7 is here' });
  await click(page, 'Open the newer one');
  await expect(page.getByRole('heading', { name: 'Truck 7 is here' })).toBeVisible();
  await click(page, 'Delete');
  await click(page, 'Delete notification');
  await expect(rowsOf(page)).toHaveText([/Truck 7 is late/]);
});

test('a channel and an org are deleted once their name is typed', async ({ page, hub, org }) => {
  await org.admin.publish({ channel: 'dock' });
  await open(page, org.admin, '/channels');
  await click(page, 'Delete dock');
  await page.getByLabel('Type dock to confirm').fill('yard');
  await click(page, 'Delete channel');
  await expect(page.getByText('That is not "dock".').first()).toBeVisible();
  await page.getByLabel('Type dock to confirm').fill('dock');
  await click(page, 'Delete channel');
  await expect(page.getByText('No channels yet')).toBeVisible();

  await open(page, hub.operator, '/orgs');
  await click(page, `Delete ${org.slug}`);
  await page.getByLabel(`Type ${org.slug} to confirm`).fill(org.slug);
  await click(page, 'Delete org');
  await expect(page.getByRole('dialog')).toBeHidden();
  expect((await org.admin.get('/api/auth/me')).status).toBe(401);
});
