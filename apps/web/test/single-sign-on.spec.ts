import { freePort } from '#testing/loopback';
import { connection, expect, test } from './fixtures.js';
import { startProvider } from './identity-provider.js';

test('single sign-on reports a refusal, signs in with PKCE and renews its token', async ({
  page,
  hub,
}) => {
  // The provider must know the hub's address before the hub starts.
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const provider = await startProvider(url);
  const replica = await hub.serve({ PORT: String(port), ...provider.env });

  await page.goto(url);
  await page.getByRole('button', { name: 'single sign-on' }).click();
  await page.getByRole('button', { name: 'Deny' }).click();
  await expect(page.getByText('The provider refused: Not today.')).toBeVisible();

  await page.goto(`${url}/inbox`);
  await page.getByRole('button', { name: 'single sign-on' }).click();
  await page.getByRole('button', { name: 'Allow' }).click();
  await expect(page).toHaveURL(`${url}/inbox`);
  await expect(page.getByRole('button', { name: 'Account' })).toContainText('Yard manager');
  await expect.poll(() => provider.grants).toEqual(['authorization_code', 'refresh_token']);
  await expect(connection(page)).toHaveText('Live');
  await hub.operator.publish({ title: 'Heard on the second token' });
  await expect(page.getByText('Heard on the second token')).toBeVisible();

  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(page.getByRole('button', { name: 'single sign-on' })).toBeVisible();
  await replica.stop('SIGKILL');
  provider.stop();
});
