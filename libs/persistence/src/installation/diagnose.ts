import sql from 'sql-template-tag';
import { messageOf } from '#domain';
import { hasDefinitions, isCurrent } from '../migrate.js';
import { faultOf, surveyWatches, type WatchedTable } from '../plain-sql/watch-survey.js';
import type { StorageOptions } from '../storage.js';
import type { Finding, Installation } from './installation.js';
import { openInstallation } from './open.js';
import type { DatabaseObject } from './own-names.js';

type Verdict = Omit<Finding, 'check'>;

const START = 'Start a hub or the Nest module';
const RESTORE =
  'Restore a backup, or run "rowcast uninstall" and start anew. Have your ORM leave rowcast_… alone.';

const listed = (objects: DatabaseObject[]): string =>
  objects.map(({ type, name }) => `${type} ${name}`).join(', ');

async function examineSchema(site: Installation): Promise<Verdict> {
  const objects = await site.objects();
  if (objects.length === 0) {
    const mend = `Check DATABASE_PATH and DATABASE_URL. ${START} to make one.`;
    return { level: 'problem', text: `There is no hub in ${site.place}.`, mend };
  }
  const missing = site.names.expected.filter(
    ({ type, name }) => !objects.some((it) => it.type === type && it.name === name),
  );
  const gone = (lost: DatabaseObject[], mend: string): Verdict => ({
    level: 'problem',
    text: `Missing from ${site.place}: ${listed(lost)}.`,
    mend,
  });
  const older: Verdict = {
    level: 'warning',
    text: `The hub in ${site.place} is of another version.`,
    mend: `Take a backup. ${START} to upgrade it.`,
  };
  const tables = missing.filter(({ type }) => type === 'table');
  if (tables.some(({ name }) => ['rowcast_migrations', 'rowcast_feed'].includes(name))) {
    return gone(tables, RESTORE);
  }
  // isCurrent would take a table that it cannot read for an empty one.
  await site.read((db) => db.query(sql`SELECT 1 FROM rowcast_migrations`));
  if (!(await site.read((db) => isCurrent(db)))) return older;
  if (tables.length > 0) return gone(tables, RESTORE);
  if (!(await site.read((db) => hasDefinitions(db, site.definitions)))) return older;
  if (missing.length > 0) return gone(missing, `Run DELETE FROM rowcast_definitions. ${START}.`);
  return { level: 'ok', text: `The hub in ${site.place} is whole and current.` };
}

function findingFor(watch: WatchedTable): Verdict {
  const { table, channel, state, missingColumns } = watch;
  const fault = faultOf(watch);
  if (fault !== null) {
    const mends: Partial<Record<typeof state, string>> = {
      missing: `It resumes when the table is back. To end it, run: rowcast unwatch ${table}`,
      disabled: `Run: ALTER TABLE ${table} ENABLE TRIGGER rowcast_watch`,
    };
    const mend = mends[state] ?? `${START}, which reinstalls it, or run "rowcast watch" again.`;
    return { level: 'problem', text: fault, mend };
  }
  if (missingColumns.length === 0) return { level: 'ok', text: `"${table}" goes to "${channel}".` };
  return {
    level: 'warning',
    text: `"${table}" no longer has the watched columns ${missingColumns.join(', ')}.`,
    mend: 'Run "rowcast watch" again to choose others.',
  };
}

async function examineWatches(site: Installation): Promise<Verdict[]> {
  const watches = await site.read((db) => surveyWatches(db, site.watcher));
  if (watches.length === 0) return [{ level: 'ok', text: 'No table is watched.' }];
  return watches.map(({ status }) => findingFor(status));
}

/** Checks the database, and changes nothing. */
export async function diagnose(options: StorageOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  let check: Finding['check'] = options.databaseUrl ? 'connection' : 'files';
  let site: Installation | undefined;
  try {
    site = await openInstallation(options, 'examine');
    findings.push(...(await site.examine()));
    check = 'schema';
    const schema = await examineSchema(site);
    findings.push({ check, ...schema });
    if (schema.level !== 'ok') return findings;
    check = 'watches';
    for (const finding of await examineWatches(site)) findings.push({ check, ...finding });
  } catch (error) {
    const setting = options.databaseUrl ? 'DATABASE_URL' : 'DATABASE_PATH';
    const mend = site ? undefined : `Check ${setting}, and run this as the hub is run.`;
    findings.push({ check, level: 'problem', text: messageOf(error), mend });
  } finally {
    await site?.close();
  }
  return findings;
}
