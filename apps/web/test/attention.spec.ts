import type { Page } from '@playwright/test';
import { expect, open, rowsOf, test } from './fixtures.js';

const toasts = (page: Page) => page.getByRole('region', { name: 'Toasts' }).getByRole('listitem');

test('a critical that the feed does not show is a toast', async ({ page, org }) => {
  const user = await org.user('viewer');
  const critical = (title: string, channel = 'dock') =>
    org.admin.publish({ channel, title, priority: 'critical' });
  await open(page, user, '/?channel=dock');
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await critical('In plain sight');
  await expect(rowsOf(page)).toHaveText([/In plain sight/]);
  await critical('Filtered out', 'freezer');
  await expect(toasts(page)).toHaveText([/Filtered out/]);

  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(page.getByRole('button', { name: 'Resume' })).toBeVisible();
  await critical('While paused');
  await expect(toasts(page).filter({ hasText: 'While paused' })).toBeVisible();
});

test('the asker is told of an answer', async ({ page, org }) => {
  const driver = await org.user('viewer', { username: 'Driver' });
  const form = { fields: [{ name: 'free', type: 'yesno' }] };
  const { id } = await org.admin.publish({ recipient: driver.id, title: 'Tonight?', form });
  await open(page, org.admin, '/sent');
  await expect(rowsOf(page, 'Sent')).toHaveCount(1);
  await driver.must('POST', `/api/notifications/${id}/answer`, { values: { free: true } });
  await expect(toasts(page)).toHaveText([/Tonight\?Answered by Driver/]);
  await expect(rowsOf(page, 'Sent')).toHaveText([/Answered/]);
});

test('rows keep still under the pointer, and Undo names its row', async ({ page, org }) => {
  const user = await org.user('viewer');
  const [, , above] = await org.admin.publishMany(3);
  await open(page, user, '/inbox');
  const aimedAt = rowsOf(page, 'Inbox').filter({ hasText: 'No. 1' });
  await aimedAt.getByRole('button', { name: 'Dismiss' }).hover();
  const place = await aimedAt.boundingBox();

  await org.admin.must('PATCH', `/api/notifications/${above.id}`, { status: 'withdrawn' });
  await expect(rowsOf(page, 'Inbox')).toHaveCount(2);
  expect(await aimedAt.boundingBox()).toEqual(place);
  await org.admin.publishMany(2, (index) => ({ title: `Newcomer ${index}` }));
  await expect(page.getByText('2 new', { exact: true })).toBeVisible();
  await page.mouse.down();
  await page.mouse.up();
  await expect(toasts(page)).toHaveText([/^Dismissed “No\. 1”/]);
  expect(await user.titles('/api/inbox?state=dismissed')).toEqual(['No. 1']);

  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(rowsOf(page, 'Inbox')).toHaveText([/Newcomer 1/, /Newcomer 0/, /No\. 1/, /No\. 0/]);
});

test("the tab's title counts what is unread, on every page", async ({ page, org }) => {
  const user = await org.user('viewer');
  await open(page, user, '/inbox');
  await org.admin.publishMany(2);
  await expect(page).toHaveTitle('(2) Inbox · Rowcast');
  await page.getByRole('link', { name: 'Channels' }).click();
  await expect(page).toHaveTitle('(2) Channels · Rowcast');
  await user.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  await expect(page).toHaveTitle('Channels · Rowcast');
});
