import { DEFAULT_ORG } from '#domain';
import { generatePassword, hashPassword } from '../features/accounts/users/passwords.js';
import { withStorage } from './with-storage.js';

export function resetPassword(email: string | undefined, options: { org?: string }): Promise<void> {
  return withStorage(async ({ users }, settings) => {
    const address = email?.trim().toLowerCase() ?? settings.adminEmail;
    const logins = await users.findByEmail(address, options.org?.toLowerCase());
    const login =
      logins.length === 1 ? logins[0] : logins.find(({ user }) => user.org === DEFAULT_ORG);
    if (!login) {
      throw new Error(
        `There is no user ${address}. Check the database setting, or name the org with --org.`,
      );
    }
    const { id, org } = login.user;
    const password = generatePassword();
    const actor = { org, id: null, name: 'rowcast reset-password', address: null };
    await users.update(actor, id, { passwordHash: await hashPassword(password) });
    return `The password of ${address} in the org "${org}" is now:\n${password}`;
  });
}
