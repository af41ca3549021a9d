import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { withOutsider } from './database.js';
import type { Stage } from './stage.js';
import { until } from './until.js';

const lastRowOf = (copy: string): number => Number(/rescued-(\d+)/.exec(copy)?.[1]);

/** Does what the replicas' logs tell an operator to. `inspect` runs while all are stopped. */
async function recover({ replicas }: Stage, inspect?: () => void): Promise<void> {
  await until('every replica to save a copy', () => replicas.every(({ rescued }) => rescued));
  const copies = replicas.flatMap(({ rescued }) => rescued ?? []);
  const [newest = ''] = copies.toSorted((a, b) => lastRowOf(b) - lastRowOf(a));
  await Promise.all(replicas.map((replica) => replica.kill('SIGTERM')));
  inspect?.();
  await replicas[0]?.run('restore', newest);
  await Promise.all(replicas.map((replica) => replica.start()));
}

export function removeFiles(stage: Stage, path: string, suffixes: string[]): Promise<void> {
  // A replica may be quick enough to move a side file away first.
  for (const suffix of suffixes) rmSync(path + suffix, { force: true });
  return recover(stage);
}

/** Moves a backup over the database, where it must stay as it is. */
export async function replaceFile(stage: Stage, path: string): Promise<void> {
  const backup = `${path}.backup`;
  await withOutsider(stage.database, (db) => db.query('VACUUM INTO ?', backup));
  const content = readFileSync(backup);
  renameSync(backup, path);
  await recover(stage, () => {
    if (existsSync(`${path}-wal`) || !readFileSync(path).equals(content)) {
      stage.history.incidents.push('the file that replaced the database was not left alone');
    }
  });
}
