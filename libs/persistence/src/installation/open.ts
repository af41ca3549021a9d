import type { StorageOptions } from '../storage.js';
import type { Installation } from './installation.js';

/** Only a hub that the settings lead to is opened for removal, never one that had to be looked for. */
export async function openInstallation(
  { databasePath, databaseUrl, databaseTimeoutMs }: StorageOptions,
  purpose: 'examine' | 'remove',
): Promise<Installation> {
  if (!databaseUrl) {
    const { SqliteInstallation } = await import('../sqlite/installation.js');
    return SqliteInstallation.open(databasePath, purpose === 'remove');
  }
  const { PostgresInstallation } = await import('../postgres/installation.js');
  const options = { databaseUrl, databaseTimeoutMs };
  return PostgresInstallation.open(options, purpose === 'remove' ? 'refuse' : 'use');
}
