import { Webhook } from 'standardwebhooks';
import { Receiver } from '#testing/receiver';
import { expectAccessible } from './axe.js';
import { expect, open, rowsOf, test as base } from './fixtures.js';

const test = base.extend<{ receiver: Receiver }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it
  receiver: async ({}, use) => {
    const receiver = await new Receiver().start();
    await use(receiver);
    receiver.stop();
  },
});

test('a destination is made, tested, given a new secret, changed and deleted', async ({
  page,
  org,
  receiver,
}) => {
  await open(page, org.admin, '/destinations');
  const dialog = page.getByRole('dialog');
  const manage = async (name: string) => {
    await page.getByRole('button', { name: 'Manage On call' }).click();
    await page.getByRole('menuitem', { name }).click();
  };
  const testWithShownSecret = async (count: number) => {
    const secret = await dialog.getByText(/^whsec_/).innerText();
    await dialog.getByRole('button', { name: 'Done' }).click();
    await page.getByRole('button', { name: 'Test On call' }).click();
    await expect.poll(() => receiver.requests.length).toBe(count);
    const { text, headers } = receiver.requests.at(-1)!;
    expect(new Webhook(secret).verify(text, headers)).toHaveProperty('data.title');
    await expect(page.locator('body')).not.toContainText(/whsec_|hush-hush/);
    return secret;
  };

  await page.getByRole('button', { name: 'New destination' }).click();
  await dialog.getByLabel('Name').fill('On call');
  await dialog.getByLabel('URL').fill(receiver.url);
  await dialog.getByLabel('Only if unread for').fill('a while');
  await dialog.getByRole('button', { name: 'Create destination' }).click();
  await expect(dialog.getByRole('alert')).toContainText('must be a duration');
  await dialog.getByLabel('Only if unread for').fill('10m');
  await dialog.getByLabel('Answers to forms').click();
  await dialog.getByRole('button', { name: 'Create destination' }).click();
  const first = await testWithShownSecret(1);
  await expect(page.getByText('On call took the test.')).toBeVisible();

  receiver.respond = () => 500;
  await manage('Rotate secret');
  await dialog.getByRole('button', { name: 'Rotate secret' }).click();
  expect(await testWithShownSecret(2)).not.toBe(first);
  await expect(page.getByText(/responded with 500/)).toBeVisible();

  await manage('Edit');
  await dialog.getByLabel('Channels').fill('dock-4, yard');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog).toBeHidden();
  await manage('Disable');
  await expect(rowsOf(page, 'Destinations')).toHaveText([
    /Disabled.*dock-4, yard, if unread for 10m/,
  ]);
  expect((await org.admin.get('/api/destinations')).data).toMatchObject([
    { events: ['item.answered'] },
  ]);

  await manage('Delete');
  await dialog.getByRole('button', { name: 'Delete destination' }).click();
  await expect(page.getByText('No destinations yet')).toBeVisible();
});

test('a failure is found in the outbox and retried, and the detail shows the whole way', async ({
  page,
  org,
  receiver,
}) => {
  receiver.respond = ({ path }) => (path === '/gone' ? 410 : 200);
  const add = (name: string, url: string) =>
    org.admin.must('POST', '/api/destinations', { name, type: 'webhook', url });
  await add('Healthy', receiver.url);
  const { data: gone } = await add('Moved', `${receiver.origin}/gone`);
  const reader = await org.user('viewer', { username: 'Ann' });
  const { id } = await org.admin.publish();
  await reader.must('POST', `/api/inbox/${id}/read`);

  await open(page, org.admin, '/outbox');
  const rows = page.getByRole('list', { name: 'Outbox' }).locator('> li');
  await expect(rows).toHaveCount(2);
  await page.getByLabel('Destination').selectOption('Healthy');
  await expect(rows).toHaveText([/HealthySent/]);
  await page.getByLabel('Destination').selectOption('Any destination');
  await page.getByLabel('Status').selectOption('Failed');
  await expect(rows).toHaveText([/MovedFailed.*410/]);

  await org.admin.must('PATCH', `/api/destinations/${gone.id}`, {
    url: receiver.url,
    enabled: true,
  });
  await rows.getByRole('button', { name: 'Retry now' }).click();
  await expect(rows).toHaveCount(0);
  await page.getByLabel('Status').selectOption('Sent');
  await rows.getByRole('button', { name: 'Open the notification' }).first().click();
  await expect(rowsOf(page, 'Delivery').first()).toContainText('Committed');
  const moved = rowsOf(page, 'Outbound').filter({ hasText: 'Moved' });
  await expect(moved.getByRole('listitem')).toHaveText([/410/, /Sent\./]);
  await expect(page.getByRole('list', { name: 'Read by' })).toContainText('Ann');
});

test("a user's choices override the org's defaults, and the rest follow them", async ({
  page,
  org,
}) => {
  const part = (name: string) => page.getByRole('group', { name });
  const save = async () => {
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(page.getByText('Saved.')).toBeVisible();
  };
  await open(page, org.admin, '/away');
  await page.getByRole('radio', { name: "The org's defaults" }).click();
  await expect(page.getByText('These hold for everyone')).toBeVisible();
  await part('Quiet hours').getByRole('switch').click();
  await page.getByLabel('Time zone').selectOption('Europe/Madrid');
  await save();

  const user = await org.user('viewer');
  await open(page, user, '/away');
  await expect(page.getByRole('radio')).toHaveCount(0);
  await expect(part('Quiet hours').getByRole('switch')).toBeChecked();
  await part('Quiet hours').getByRole('switch').click();
  await part('Email').getByLabel('As', { exact: true }).selectOption('A daily digest');
  await save();
  const { data, meta } = await user.get('/api/inbox/away');
  expect(data.timeZone).toBe('Europe/Madrid');
  expect(meta.own).toEqual({ email: { digest: 'daily' }, push: {}, quietHours: null });

  await page.getByRole('button', { name: "Follow the org's defaults" }).click();
  await expect(part('Quiet hours').getByRole('switch')).toBeChecked();
  await expect(part('Email').getByLabel('As', { exact: true })).toHaveValue('off');
});

test('a notification is scheduled in local time, listed and cancelled', async ({ page, org }) => {
  const user = await org.user();
  await open(page, user, '/scheduled');
  await page.getByRole('button', { name: 'Compose' }).click();
  await page.getByLabel('To channel').fill('dock-4');
  await page.getByLabel('Title').fill('Shift ends');
  await page.getByLabel('Send later, at').fill('2099-01-02T09:30');
  await page.getByRole('button', { name: 'Schedule' }).click();
  await expect(page.getByRole('row', { name: /Shift ends/ })).toContainText('2 Jan 2099, 09:30');
  expect((await user.get('/api/scheduled')).data).toMatchObject([
    { sendAt: '2099-01-01T20:30:00.000Z' },
  ]);

  await page.getByRole('button', { name: 'Cancel Shift ends' }).click();
  await page.getByRole('button', { name: 'Do not send' }).click();
  await expect(page.getByText('Nothing is scheduled')).toBeVisible();
});

test('a snoozed item leaves the inbox and its count, and comes back', async ({ page, org }) => {
  const user = await org.user('viewer');
  const [first] = await org.admin.publishMany(2);
  await open(page, user, '/inbox');
  const shows = async (unread: number, titles: RegExp[]) => {
    await expect(page.getByRole('button', { name: `${unread} unread` })).toBeVisible();
    await expect(rowsOf(page, 'Inbox')).toHaveText(titles);
  };
  const snooze = async (choice: string) => {
    await rowsOf(page, 'Inbox')
      .first()
      .getByRole('button', { name: 'Snooze', exact: true })
      .click();
    await page.getByRole('menuitem', { name: choice }).click();
  };
  await snooze('For an hour');
  await shows(1, [/No\. 0/]);
  await snooze('Pick a time');
  await page.getByLabel('Until').fill('2099-01-02T09:30');
  await page.getByRole('dialog').getByRole('button', { name: 'Snooze' }).click();
  await shows(0, []);

  await page.getByRole('radio', { name: 'Snoozed' }).click();
  await shows(0, [/No\. 1/, /No\. 0.*2099/]);
  await rowsOf(page, 'Inbox').first().getByRole('button', { name: 'Unsnooze' }).click();
  await shows(1, [/No\. 0/]);
  await page.getByRole('radio', { name: 'All' }).click();
  await user.must('POST', `/api/inbox/${first.id}/snooze`, { until: Date.now() + 2000 });
  await shows(2, [/No\. 1/, /No\. 0/]);
});

for (const [colorScheme, width] of [
  ['light', 1360],
  ['dark', 390],
] as const) {
  test(`axe finds nothing serious on these pages: ${colorScheme}, ${width} pixels wide`, async ({
    page,
    org,
    receiver,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 820 });
    const { admin } = org;
    receiver.respond = ({ path }) => Number(path.slice(1));
    for (const [name, status, unreadFor] of [
      ['Warehouse system', 200],
      ['Long'.repeat(30), 503],
      ['Old pager', 410],
      ['Shift lead', 200, '10m'],
    ]) {
      const url = `${receiver.origin}/${status}`;
      await admin.must('POST', '/api/destinations', { name, type: 'webhook', url, unreadFor });
    }
    const { id } = await admin.publish({ title: 'Freezer 2 is warm', priority: 'critical' });
    await admin.publish({ title: 'Long'.repeat(40), message: 'Bring boots', sendAt: '2099-01-01' });
    await admin.must('POST', `/api/inbox/${id}/snooze`, { until: '2099-01-01' });
    await expect.poll(() => receiver.requests.length).toBeGreaterThanOrEqual(3);

    for (const path of [
      '/inbox?view=snoozed',
      '/scheduled',
      '/away',
      '/outbox',
      `/outbox?n=${id}`,
      '/destinations',
    ]) {
      if (path.includes('n=')) await page.goto(path);
      else await open(page, admin, path);
      await expect(
        path.includes('n=') ? page.getByRole('dialog') : page.getByRole('main'),
      ).toBeVisible();
      await expectAccessible(page, path);
    }
    await page.getByRole('button', { name: 'New destination' }).click();
    await expectAccessible(page, 'New destination');
  });
}
