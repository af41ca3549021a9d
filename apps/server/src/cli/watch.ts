import { openInstallation, type WatchedTable } from '#persistence';
import { loadSettings } from '../platform/settings/load-settings.js';
import { printable, printableJson } from '../platform/terminal.js';
import { withStorage } from './with-storage.js';

export interface WatchOptions {
  channel: string;
  columns?: string;
  org: string;
}

/** Splits "a, b". A name that holds a comma is written in double quotes, as in SQL. */
function namesIn(list: string): string[] {
  const names = (list.match(/\s*"(?:[^"]|"")*"\s*(?=,|$)|[^,]+/g) ?? [])
    .map((name) => name.trim())
    .filter(Boolean)
    .map((name) => (/^".*"$/s.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name));
  if (names.length === 0) throw new Error('--columns must name at least one column.');
  return names;
}

export function watch(table: string, options: WatchOptions): Promise<void> {
  return withStorage(async ({ watches }) => {
    const { org, channel, columns, ...added } = await watches.add({
      table,
      org: options.org.trim().toLowerCase(),
      channel: options.channel,
      columns: options.columns === undefined ? undefined : namesIn(options.columns),
    });
    return (
      `Changes to "${added.table.name}" now go to the channel "${channel}" of the org "${org}", ` +
      `with the columns: ${columns.join(', ')}.`
    );
  });
}

/** Opening the storage would make a hub where there is none. */
async function requireHub(): Promise<void> {
  const site = await openInstallation(loadSettings(), 'examine');
  const objects = await site.objects().finally(() => site.close());
  if (objects.some(({ name }) => name === 'rowcast_migrations')) return;
  const remains = objects.length > 0 ? ', only remains, which "rowcast uninstall" removes' : '';
  throw new Error(`There is no hub in ${site.place}${remains}.`);
}

export async function unwatch(table: string): Promise<void> {
  await requireHub();
  return withStorage(async ({ watches }) =>
    (await watches.remove(table))
      ? `"${table}" is no longer watched.`
      : `"${table}" was not watched.`,
  );
}

function tabulate(watches: WatchedTable[]): string {
  const rows = [
    ['TABLE', 'ORG', 'CHANNEL', 'STATE', 'COLUMNS'],
    ...watches.map(({ table, org, channel, state, columns, missingColumns }) => {
      const names = columns.map((it) => (missingColumns.includes(it) ? `${it} (gone)` : it));
      return [table, org, channel, state, names.join(', ')].map(printable);
    }),
  ];
  const width = (index: number): number => Math.max(...rows.map((row) => row[index]?.length ?? 0));
  const line = (row: string[]): string =>
    row.map((it, index) => it.padEnd(width(index))).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

export async function listWatches({ json = false }): Promise<void> {
  await requireHub();
  return withStorage(async ({ watches }) => {
    const all = await watches.all();
    if (json) return printableJson(all);
    return all.length > 0 ? tabulate(all) : 'No table is watched.';
  });
}
