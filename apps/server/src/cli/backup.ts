import { backUp, restore } from '#persistence';
import { loadSettings } from '../platform/settings/load-settings.js';

function sqlitePath(onPostgres: string): string {
  const { databasePath, databaseUrl } = loadSettings();
  if (!databaseUrl) return databasePath;
  throw new Error(`This command is for SQLite, and DATABASE_URL selects Postgres. ${onPostgres}`);
}

const describe = ({ notifications, bytes }: { notifications: number; bytes: number }): string =>
  `notifications: ${notifications}, size: ${(bytes / 2 ** 20).toFixed(1)} MiB`;

export async function backupCommand(file: string, { force = false }): Promise<void> {
  const path = sqlitePath('Use: pg_dump --format=custom --file=FILE "$DATABASE_URL"');
  console.log(`Backed up ${path} to ${file} (${describe(await backUp(path, file, force))}).`);
}

export async function restoreCommand(file: string): Promise<void> {
  const path = sqlitePath(
    'Stop the hubs, and load a pg_dump into an empty database: pg_restore --dbname="$DATABASE_URL" FILE',
  );
  const restored = await restore(file === '-' ? process.stdin : file, path);
  console.log(
    `Restored ${path} from ${file === '-' ? 'standard input' : file} (${describe(restored)}).`,
  );
  if (restored.keptAs) console.log(`What was there is kept as ${restored.keptAs}`);
}
