import { expectAccessible } from './axe.js';
import { expect, open, test } from './fixtures.js';

const PAGES = [
  'Channels',
  'Operations',
  'Inbox',
  'Sent',
  'Preferences',
  'Users',
  'API keys',
  'Hooks',
  'Orgs',
  'Audit log',
  'Live feed',
];

for (const [colorScheme, width] of [
  ['light', 1360],
  ['dark', 390],
] as const) {
  test(`axe finds nothing serious on any page: ${colorScheme}, ${width} pixels wide`, async ({
    page,
    hub,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 820 });
    for (const path of ['/login', '/register']) {
      await page.goto(path);
      await expectAccessible(page, path);
    }

    const { operator } = hub;
    await operator.publishMany(4, (index) => ({
      title: 'Long'.repeat(40),
      message: 'A message',
      type: ['info', 'success', 'warning', 'error'][index],
      priority: ['low', 'medium', 'high', 'critical'][index],
    }));
    const fields = [
      { name: 'sure', type: 'yesno' },
      { name: 'why', type: 'text' },
    ];
    await operator.publish({
      recipient: operator.id,
      title: 'A question',
      form: { fields },
      data: { a: 1 },
    });
    await open(page, operator);
    for (const name of PAGES) {
      if (width < 768) await page.getByRole('button', { name: 'Menu' }).click();
      await page.getByRole('navigation').getByRole('link', { name }).click();
      await expect(page.getByRole('heading', { level: 1 })).toHaveText(name);
      await expectAccessible(page, name);
    }

    for (const name of [/A question/, /^Compose/, /unread$/]) {
      await page.getByRole('button', { name }).first().click();
      await expect(page.getByRole('dialog')).toBeVisible();
      await expectAccessible(page, name.source);
      await page.keyboard.press('Escape');
      await expect(page.getByRole('dialog')).toBeHidden();
    }
  });
}
