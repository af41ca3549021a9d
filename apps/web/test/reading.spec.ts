import { splitLinks } from '../src/lib/split-links.js';
import { expect, open, rowsOf, test } from './fixtures.js';

for (const [path, list] of [
  ['/', 'Notifications'],
  ['/inbox', 'Inbox'],
]) {
  test(`the last word of a search is a prefix: ${list}`, async ({ page, org }) => {
    const user = await org.user('viewer');
    const titles = ['Parcel PX-48213 left', 'Freezer 2 is warm', '冷凍庫が故障'];
    await org.admin.publishMany(3, (index) => ({ title: titles[index] }));
    await open(page, user, path);
    for (const [typed, found] of [
      ['PX-482', [/PX-48213/]],
      ['warm freez', [/Freezer/]],
      ['故障', [/冷凍庫/]],
      ['freez warm', []],
      ['', [/冷凍庫/, /Freezer/, /Parcel/]],
    ] as const) {
      await page.getByRole('searchbox').fill(typed);
      await expect(rowsOf(page, list)).toHaveText([...found]);
    }
  });
}

test('what an inbox search finds can be acted on', async ({ page, org }) => {
  const user = await org.user('viewer');
  await org.admin.publishMany(2, (index) => ({ title: ['Truck', 'Freezer'][index] }));
  await open(page, user, '/inbox?q=tru');
  await rowsOf(page, 'Inbox').getByRole('button', { name: 'Archive' }).click();
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await page.getByRole('radio', { name: 'Archived' }).click();
  await expect(rowsOf(page, 'Inbox')).toHaveText([/Truck/]);
});

test("addresses are links in rows and messages, and users' text stays text", async ({
  page,
  context,
  hub,
  org,
}) => {
  const [inText, own] = [`${hub.url}/health?from=text`, `${hub.url}/health?from=url`];
  const message = `See ${inText}. <a href="/x">Not</a> <img src=x> javascript:alert(1)`;
  await org.admin.publish({ title: 'Late', message, url: own });
  await open(page, org.admin, '/inbox');
  const links = rowsOf(page, 'Inbox').getByRole('link');
  await expect(links).toHaveCount(2);
  for (const [index, url] of [own, inText].entries()) {
    const [opened] = await Promise.all([context.waitForEvent('page'), links.nth(index).click()]);
    await expect(opened).toHaveURL(url);
    await opened.close();
  }
  await expect(page.getByRole('dialog')).toBeHidden();

  await page.getByRole('button', { name: 'Late' }).press('Enter');
  const shown = page.getByRole('dialog').getByText(message, { exact: true });
  await expect(shown.locator('*')).toHaveText([inText]);
});

test('an address ends where a reader would end it', () => {
  for (const [text, links] of Object.entries({
    '(see https://a.example/x), or HTTP://b.example!': ['https://a.example/x', 'HTTP://b.example'],
    'https://a.example/wiki/Dock_(port).': ['https://a.example/wiki/Dock_(port)'],
    '[docs](http://[::1]:3000/?a=1&b=2#c)': ['http://[::1]:3000/?a=1&b=2#c'],
    '"https://a.example/ü"\nhttps://b.example\u202egpj': [
      'https://a.example/ü',
      'https://b.example',
    ],
    'https://bank.example@other.example http:// https://... data:text/html,x': [],
  })) {
    const parts = splitLinks(text);
    expect(parts.filter((it) => it.isLink).map((it) => it.text)).toEqual(links);
    expect(parts.map((it) => it.text).join('')).toBe(text);
  }
});

test("preferences show each channel's whole name on a phone", async ({ page, org }) => {
  const names = ['warehouse-north', 'warehouse-south', 'w'.repeat(63)];
  for (const channel of names) await org.admin.publish({ channel });
  await page.setViewportSize({ width: 375, height: 700 });
  await open(page, org.admin, '/preferences');
  for (const name of names) {
    const isWhole = await page.getByText(name, { exact: true }).evaluate((it) => {
      const cell = it.closest('td')!;
      return it.scrollWidth <= it.clientWidth && cell.scrollWidth <= cell.clientWidth;
    });
    expect(isWhole, name).toBe(true);
  }
});
