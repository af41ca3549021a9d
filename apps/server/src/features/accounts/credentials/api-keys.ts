import { randomBytes } from 'node:crypto';
import { type KeyStore, type NewKey, type Role, unauthorized } from '#domain';
import type { Credential } from '../../../platform/access/session.js';
import { sha256 } from '../../../platform/sha256.js';
import { KEY_PREFIX } from '../../../platform/access/headers.js';

/** A key is 192 random bits, so a fast hash is enough. */
export function generateKey(name: string, role: Role): { key: string; stored: NewKey } {
  const key = KEY_PREFIX + randomBytes(24).toString('hex');
  return {
    key,
    stored: { name, role, prefix: key.slice(0, KEY_PREFIX.length + 6), hash: sha256(key) },
  };
}

export function keyCredential(keys: KeyStore, key: string): Credential {
  const hash = sha256(key);
  return {
    expiresAt: Infinity,
    sessionId: null,
    async load() {
      const principal = await keys.findByHash(hash);
      if (!principal) throw unauthorized('This API key is unknown or was revoked.');
      return principal;
    },
  };
}
