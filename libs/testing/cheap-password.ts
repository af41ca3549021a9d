import { scryptSync } from 'node:crypto';
import type { TestDatabase } from './database.js';

interface Login {
  email: string;
  password: string;
}

/** For an account that gets `storeCheapHash` next. A bundled hub hashes this one at almost no cost. */
export const DISCARDED_PASSWORD = 'about to be replaced';

/** A stored hash names its own cost, so the hub checks this one in no time. */
export async function storeCheapHash(database: TestDatabase, { email, password }: Login) {
  const [N, r, p] = [16, 8, 1];
  const salt = Buffer.from(email);
  const key = scryptSync(password, salt, 32, { N, r, p });
  const hash = ['scrypt', N, r, p, salt.toString('base64'), key.toString('base64')].join('$');
  await database.query('UPDATE rowcast_users SET password_hash = ? WHERE email = ?', hash, email);
}
