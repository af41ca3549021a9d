import { fileURLToPath } from 'node:url';
import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { build } from 'rolldown';
import { bell, expect, items, panel, test } from './embed-fixtures.js';

const FORM = {
  fields: [
    { name: 'approve', type: 'yesno', label: 'Approve it?', required: true },
    { name: 'hours', type: 'number', label: 'Hours', max: 4 },
    { name: 'docks', type: 'multiselect', label: 'Docks', options: ['North', 'South'] },
    { name: 'shift', type: 'select', label: 'Shift', options: ['Early', 'Late'] },
    { name: 'from', type: 'datetime', label: 'From' },
    { name: 'submit', type: 'text', label: 'Note', min: 3 },
  ],
};

const button = (page: Page, name: string) => panel(page).getByRole('button', { name, exact: true });
const tab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true });
const titles = (page: Page) => items(page).getByRole('heading');
const expectUnread = (page: Page, count: number) =>
  expect(bell(page)).toHaveAccessibleName(`Notifications, ${count} unread`);

test('the example gets a live bell from another origin, and an arrival costs no request', async ({
  page,
  shop,
}) => {
  const { hub } = shop;
  await shop.open(page);
  await expectUnread(page, 0);
  const requests: string[] = [];
  page.on('request', (it) => it.url().startsWith(hub.url) && requests.push(it.url()));

  await page.getByRole('button', { name: 'Ship one' }).click();
  await expectUnread(page, 1);
  await expect(page.getByRole('status')).toHaveText('Your order has shipped');
  await bell(page).click();
  await expect(titles(page)).toHaveText(['Your order has shipped']);
  expect(requests).toEqual([]);

  await panel(page).getByRole('link', { name: 'Your order has shipped' }).click();
  await expect(page).toHaveURL(/#orders$/);
  await expectUnread(page, 0);
});

test('by keyboard alone: views, read, snooze, archive and back', async ({ page, shop }) => {
  const { send } = await shop.open(page);
  for (const title of ['First', 'Second', 'Third']) await send({ title });
  await expectUnread(page, 3);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Enter');
  await expect(panel(page)).toBeFocused();
  await press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight');
  await expect(tab(page, 'Unread')).toBeFocused();
  await expect(titles(page)).toHaveText(['Third', 'Second', 'First']);

  await press('Tab', 'Tab', 'Enter');
  await expect(titles(page)).toHaveText(['Second', 'First']);
  await expect(button(page, 'Mark read').first()).toBeFocused();
  await press('Tab', 'Enter', 'Tab', 'Tab', 'Enter');
  await expect(titles(page)).toHaveText(['First']);
  await press('Tab', 'Tab', 'Enter');
  await expect(panel(page)).toContainText('You are all caught up');
  await expectUnread(page, 0);

  for (const [view, title] of [
    ['Snoozed', 'Second'],
    ['Archived', 'First'],
  ]) {
    await tab(page, view).press('Enter');
    await expect(titles(page)).toHaveText([title]);
    await button(page, 'Move to inbox').press('Enter');
    await expect(titles(page)).toHaveText([]);
  }
  await expectUnread(page, 2);
  await press('Escape');
  await expect(bell(page)).toBeFocused();
});

test('a form keeps what is typed through an arrival, shows a refusal, and is answered', async ({
  page,
  shop,
}) => {
  const { send, admin } = await shop.open(page);
  const { id } = await send({ title: 'Overtime', form: FORM });
  await send({ title: 'No question' });
  await bell(page).click();
  await tab(page, 'Needs an answer').click();
  await expect(titles(page)).toHaveText(['Overtime']);
  await page.getByLabel('Yes').check();
  await page.getByLabel('Hours').fill('2.5');
  await page.getByLabel('South').check();
  await page.getByLabel('Shift').selectOption('Late');
  await page.getByLabel('From').fill('2031-01-15T09:00');
  await page.getByLabel('Note').fill('x');
  await send({ title: 'Another', form: { fields: [{ name: 'why', type: 'textarea' }] } });
  await expect(titles(page)).toHaveText(['Another', 'Overtime']);

  await button(page, 'Send').last().click();
  await expect(page.getByRole('alert')).toContainText('at least 3 characters');
  await page.getByLabel('Note').fill('Fine');
  await page.keyboard.press('Enter');
  await expect(titles(page)).toHaveText(['Another']);
  expect((await admin.must('GET', `/api/notifications/${id}`)).data.response.values).toEqual({
    approve: true,
    hours: 2.5,
    docks: ['South'],
    shift: 'Late',
    from: '2031-01-14T20:00:00.000Z',
    submit: 'Fine',
  });
  await tab(page, 'All').click();
  await expect(items(page).last()).toContainText(/Answered\s*Approve it\? Yes/);
});

test('preferences mute a channel, and older items load on request', async ({ page, shop }) => {
  const { admin, join } = await shop.open(page);
  await join('offers');
  await admin.publishMany(25, () => ({ channel: 'offers' }));
  await expect(page.getByRole('status')).toHaveText('25 new notifications');
  await page.getByRole('button', { name: '25 new notifications' }).click();
  await expect(items(page)).toHaveCount(20);
  await button(page, 'Show older').click();
  await expect(items(page)).toHaveCount(25);

  await button(page, 'Preferences').click();
  await page.getByLabel('offers').selectOption('Muted');
  await expectUnread(page, 0);
  await page.getByLabel('offers').selectOption('Everything');
  await expectUnread(page, 25);
  await button(page, 'Back').click();
  await button(page, 'Mark all read').click();
  await expectUnread(page, 0);
});

test("users' text stays text, and the page sets labels, colours and where links go", async ({
  page,
  shop,
}) => {
  const { send } = await shop.open(page);
  await page.evaluate(() => {
    const inbox = document.querySelector<any>('rowcast-inbox');
    inbox.setAttribute('labels', '{"bell": "Meldungen: {count} neu"}');
    inbox.setAttribute('toasts', 'off');
    inbox.style.setProperty('--rowcast-background', 'rgb(1, 2, 3)');
    inbox.addEventListener('rowcast-navigate', (event: CustomEvent) => {
      event.preventDefault();
      document.title = event.detail.url;
    });
  });
  const markup = '<img src=x onerror=alert(1)> {count}';
  const form = { fields: [{ name: markup, type: 'select', options: [markup] }] };
  await send({
    title: markup,
    message: markup,
    form,
    actions: [{ label: markup, url: '/a?b="c"' }],
  });

  const translated = page.getByRole('button', { name: 'Meldungen: 1 neu' });
  await expect(translated).toBeVisible();
  await expect(page.getByRole('status')).toHaveText('');
  await translated.click();
  await expect(titles(page)).toHaveText([markup]);
  await expect(page.locator('img')).toHaveCount(0);
  await expect(panel(page)).toHaveCSS('background-color', 'rgb(1, 2, 3)');
  await page.getByRole('link', { name: markup }).click();
  await expect(page).toHaveTitle('/a?b="c"');
});

test('a token attribute or function stands in, and another user sees nothing of the last', async ({
  page,
  shop,
}) => {
  const { send, org } = await shop.open(page);
  await send({ title: 'For the customer' });
  const other = await org.user();
  await org.admin.publishMany(2);
  await bell(page).click();
  await expect(titles(page)).toHaveText(['For the customer']);

  const inbox = page.locator('rowcast-inbox');
  await inbox.evaluate((it, token) => it.setAttribute('token', token), other.token!);
  await expect(titles(page)).toHaveText(['No. 1', 'No. 0']);
  const newcomer = await org.user();
  await inbox.evaluate((it: any, token) => void (it.token = async () => token), newcomer.token);
  await expectUnread(page, 0);
});

test('an origin that the hub does not allow loads the element, which names the setting', async ({
  page,
  shop,
}) => {
  const url = await shop.serveUnlisted();
  await page.goto(url);
  await bell(page).click();
  await expect(page.getByRole('alert')).toContainText(`ALLOWED_ORIGINS lists ${url}`);
});

test("<Inbox/> shares its provider's client with the hooks", async ({ page, shop }) => {
  const { output } = await build({
    input: fileURLToPath(new URL('embed-react-app.ts', import.meta.url)),
    output: { codeSplitting: false },
    write: false,
    logLevel: 'silent',
  });
  const headers = { 'access-control-allow-origin': '*', 'content-type': 'text/javascript' };
  await page.route('**/embed/inbox.js', (it) => it.fulfill({ headers, body: output[0].code }));
  const sockets: unknown[] = [];
  page.on('websocket', (socket) => sockets.push(socket));
  const { send } = await shop.open(page);

  await send({ title: 'Shipped', url: '/orders/7' });
  await expect(page.getByText('The hook counts 1')).toBeVisible();
  await bell(page).click();
  await panel(page).getByRole('link', { name: 'Shipped' }).click();
  await expect(page).toHaveTitle('/orders/7');
  await expect(page.getByText('The hook counts 0')).toBeVisible();
  expect(sockets).toHaveLength(1);
});

async function seriousProblems(page: Page) {
  await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const { violations } = await (window as any).axe.run({ preload: false });
    const content = document.querySelector('rowcast-inbox')!.shadowRoot!.querySelector('#content');
    return [
      ...violations
        .filter(({ impact }: any) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }: any) => nodes.map((it: any) => `${id}: ${it.failureSummary}`)),
      ...(content && content.scrollWidth > content.clientWidth ? ['scrolls sideways'] : []),
    ];
  });
}

for (const [colorScheme, width] of [
  ['light', 1100],
  ['dark', 1100],
  ['light', 375],
  ['dark', 375],
] as const) {
  test(`axe finds nothing serious: ${colorScheme}, ${width} px`, async ({ page, shop }, info) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 760 });
    const { send, admin, join } = await shop.open(page);
    const check = async (name: string) => {
      await page.screenshot({ path: info.outputPath(`${name}.png`) });
      expect.soft(await seriousProblems(page), name).toEqual([]);
    };
    await join('warehouse-north');
    await send({ title: 'Overtime at dock 4', form: FORM, priority: 'high', type: 'warning' });
    await send({ title: 'W'.repeat(80), message: 'A long story. '.repeat(40) });
    await admin.publish({
      channel: 'warehouse-north',
      title: 'Freezer 2 is too warm',
      message: 'It has been above −15 °C for ten minutes.',
      type: 'error',
      priority: 'critical',
      url: 'https://example.com/freezers/2',
      actions: [
        { label: 'Open the chart', url: '/chart' },
        { label: 'Call the engineer', url: '/call' },
      ],
    });
    await expectUnread(page, 3);
    await check('toasts');

    await bell(page).click();
    await button(page, 'Mark read').nth(1).click();
    await expectUnread(page, 2);
    await button(page, 'Snooze').first().click();
    await check('list');
    await tab(page, 'Needs an answer').click();
    await expect(titles(page)).toHaveCount(1);
    await check('form');
    await button(page, 'Preferences').click();
    await expect(page.getByLabel('warehouse-north')).toBeVisible();
    await check('preferences');
  });
}
