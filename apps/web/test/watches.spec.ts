import { expect, open, test } from './fixtures.js';

test('the channels page shows an admin the watched tables and their state', async ({
  page,
  hub,
  org,
}) => {
  await hub.database.query('CREATE TABLE orders (id integer PRIMARY KEY, state text)');
  expect(await hub.run(['watch', 'orders', '--channel=dock', '--org', org.slug]).exited).toBe(0);
  await open(page, org.admin, '/channels');
  const row = page.getByRole('table', { name: 'Watched tables' }).getByRole('row').last();
  await expect(row).toHaveText(/orders.*id, state.*dock.*Watching/);
  await hub.database.query('DROP TABLE orders');
  await expect(row).toContainText('Table missing', { timeout: 15_000 });
});
