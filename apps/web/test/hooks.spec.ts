import { execSync } from 'node:child_process';
import { parse } from 'yaml';
import { expect, open, test } from './fixtures.js';

test('an admin makes a hook, tries its configurations, sees its use and its error, and deletes it', async ({
  page,
  context,
  org,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, org.admin, '/hooks');
  await page.getByRole('button', { name: 'New hook' }).click();
  await page.getByLabel('Name').fill('Monitoring');
  await page.getByLabel('Channel', { exact: true }).fill('Alerts');
  await page.getByRole('button', { name: 'Create hook' }).click();

  async function copy(what: string) {
    await page.getByRole('button', { name: `Copy ${what}` }).click();
    return page.evaluate(() => navigator.clipboard.readText());
  }
  async function configurationFor(sender: string) {
    await page.getByLabel('Configuration for').selectOption(sender);
    return copy('configuration');
  }

  const url = await copy('URL');
  const { receivers } = parse(await configurationFor('Alertmanager'));
  expect(receivers[0].webhook_configs[0].url).toBe(url);
  const { contactPoints } = parse(await configurationFor('Grafana'));
  expect(contactPoints[0].receivers[0].settings.url).toBe(url);
  for (const sender of ['curl', 'Slack-style', 'CloudEvents'])
    execSync(await configurationFor(sender), { stdio: 'pipe', env: { PATH: process.env.PATH } });
  expect(await org.admin.titles('/api/notifications?channel=alerts')).toEqual([
    'order.paid',
    'Deploy finished',
    'Backup done',
  ]);
  await page.getByRole('button', { name: 'Done' }).click();

  const row = page.getByRole('row', { name: 'Monitoring' });
  await expect(row).toContainText('just now');
  await fetch(url, { method: 'POST', body: 'plain', headers: { 'content-encoding': 'gzip' } });
  await expect(row).toContainText('The body is not valid gzip.');
  expect(await page.content()).not.toContain('rch_');

  await page.getByRole('button', { name: 'Delete Monitoring' }).click();
  await page.getByRole('button', { name: 'Delete hook' }).click();
  await expect(page.getByText('No hooks yet')).toBeVisible();
  expect((await fetch(url, { method: 'POST' })).status).toBe(404);
});
