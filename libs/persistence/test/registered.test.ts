import { expect, onTestFinished, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase } from '#testing/database';
import { openAsReleased } from './released-schema.js';

test('an upgrade finds the users who still have the address that they registered with', async () => {
  const database = await createDatabase();
  onTestFinished(() => database.remove());
  await (await openAsReleased(database)).close();
  const db = database.connect();
  const actors = {
    registered: [null, 'registered@example.com'],
    readdressed: [null, 'typed@example.com'],
    invited: ['an admin', 'invited@example.com'],
    provided: [null, 'identity provider'],
  };
  for (const [id, actor] of Object.entries(actors)) {
    await db.query(
      `INSERT INTO rowcast_users (id, org, email, username, role, token_version, created_at)
      VALUES (?, 'default', ?, 'name', 'member', 0, '2026-01-01')`,
      id,
      `${id}@example.com`,
    );
    await db.query(
      `INSERT INTO rowcast_audit (org, action, target, details, actor_id, actor_name, created_at)
      VALUES ('default', 'user.created', ?, '{}', ?, ?, '2026-01-01')`,
      id,
      ...actor,
    );
  }

  const storage = await Storage.open(database.options);
  const found = await Promise.all(
    Object.keys(actors).map((id) => storage.away.find({ org: 'default', id })),
  );
  await storage.close();
  expect(found.map((person) => person!.isConfirmed)).toEqual([false, true, true, true]);
});
