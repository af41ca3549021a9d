import { existsSync } from 'node:fs';
import { Storage } from '#persistence';
import { loadSettings } from '../platform/settings/load-settings.js';
import type { Settings } from '../platform/settings/settings.js';

/** Works on the database directly, whether or not a hub is serving it, and prints the result. */
export async function withStorage(
  work: (storage: Storage, settings: Settings) => Promise<string>,
): Promise<void> {
  const settings = loadSettings();
  if (!settings.databaseUrl && !existsSync(settings.databasePath)) {
    throw new Error(`There is no database at ${settings.databasePath}. Check DATABASE_PATH.`);
  }
  const storage = await Storage.open(Object.assign(settings, { findsHub: true }));
  try {
    console.log(await work(storage, settings));
  } finally {
    await storage.close();
  }
}
