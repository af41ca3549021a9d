import { copyHubToPostgres, type CopyProgress } from '#persistence';
import { loadSettings } from '../platform/settings/load-settings.js';

const PRINT_EVERY_MS = 1000;

const count = (n: number): string => n.toLocaleString('en-US');

/** A line when a step ends, and one a second while it lasts. */
function progressPrinter(): (progress: CopyProgress) => void {
  let printedAt = performance.now();
  return ({ step, table, done, total }) => {
    if (done < total && performance.now() - printedAt < PRINT_EVERY_MS) return;
    printedAt = performance.now();
    const percent = `${Math.floor((100 * done) / total)}%`.padStart(4);
    const rows = step === 'index' ? '' : `  ${count(done)} of ${count(total)} rows`;
    console.log(`${step.padEnd(5)} ${table.padEnd(26)} ${percent}${rows}`);
  };
}

export async function migrateToPostgres(
  url: string | undefined,
  options: { from?: string },
): Promise<void> {
  if (url !== undefined) process.env.DATABASE_URL = url;
  const { databasePath, databaseUrl, databaseTimeoutMs } = loadSettings();
  if (!databaseUrl) throw new Error('Set DATABASE_URL to the Postgres database to copy into.');

  const path = options.from ?? databasePath;
  const result = await copyHubToPostgres(
    path,
    { databaseUrl, databaseTimeoutMs },
    progressPrinter(),
  );
  console.log(
    `Copied ${count(result.rows)} rows of ${result.tables} tables, and checked every value. ` +
      `Serve the hub with this DATABASE_URL; ${path} is unchanged.`,
  );
  if (result.watchedTables.length > 0) {
    console.warn(
      `These watched tables belong to your application and were not copied: ` +
        `${result.watchedTables.join(', ')}. Once they are in Postgres, watch them again.`,
    );
  }
  if (result.missedFeedRows > 0) {
    console.warn(
      `The copy lacks what was written while it ran (feed rows: ${count(result.missedFeedRows)}). ` +
        'To keep that, stop all that writes to the file and copy again, into an empty database.',
    );
    process.exitCode = 2;
  }
}
