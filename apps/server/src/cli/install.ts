import { randomBytes } from 'node:crypto';
import type { OrgStore } from '#domain';
import { newUser } from '../features/accounts/users/new-user.js';
import { generateKey } from '../features/accounts/credentials/api-keys.js';
import { generatePassword } from '../features/accounts/users/passwords.js';
import type { Settings } from '../platform/settings/settings.js';

/** Secrets that nobody chose, and that can be shown only now. */
export interface FirstCredentials {
  email: string;
  password: string;
  key: string;
}

/** Sets up an empty database. Of replicas that start together, one does it and gets the credentials. */
export async function install(
  orgs: OrgStore,
  settings: Settings,
): Promise<FirstCredentials | null> {
  if ((await orgs.secret()) !== null) return null;
  const { adminEmail: email, adminPassword } = settings;
  const password = adminPassword ?? generatePassword();
  // Whoever sets a password is automating, and would not want a key in their logs.
  const first = adminPassword === null ? generateKey('First start', 'member') : null;
  const installed = await orgs.install({
    secret: randomBytes(32).toString('hex'),
    admin: await newUser({ email, password }, 'admin'),
    key: first?.stored,
  });
  return installed && first ? { email, password, key: first.key } : null;
}
