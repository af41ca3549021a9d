import type { NewUser, Role } from '#domain';
import type { Origin } from './hash-queue.js';
import { hashPassword } from './passwords.js';

interface Details {
  email: string;
  username?: string;
  externalId?: string;
  password?: string;
}

export const nameFrom = (email: string): string => email.slice(0, email.lastIndexOf('@'));

export async function newUser(
  { email, username, externalId, password }: Details,
  role: Role,
  origin?: Origin,
): Promise<NewUser> {
  return {
    email,
    username: username ?? nameFrom(email),
    externalId,
    role,
    passwordHash: password === undefined ? undefined : await hashPassword(password, origin),
  };
}
