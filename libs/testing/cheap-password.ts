import { scryptSync } from 'node:crypto';
import type { TestDatabase } from './database.js';

/** A stored hash names its own cost, so the hub checks this one in no time. */
export async function storeCheapHash(database: TestDatabase, userId: string, password: string) {
  const [N, r, p] = [16, 8, 1];
  const salt = Buffer.from(userId);
  const key = scryptSync(password, salt, 32, { N, r, p });
  const hash = ['scrypt', N, r, p, salt.toString('base64'), key.toString('base64')].join('$');
  await database.query('UPDATE rowcast_users SET password_hash = ? WHERE id = ?', hash, userId);
}
