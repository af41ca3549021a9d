import { createInterface } from 'node:readline/promises';
import { openInstallation } from '#persistence';
import { loadSettings } from '../platform/settings/load-settings.js';
import { printable } from '../platform/terminal.js';

export interface UninstallOptions {
  yes?: boolean;
  force?: boolean;
}

async function confirm(what: string): Promise<void> {
  console.log(
    `This removes ${what}, with every notification, account and watch. Stop the hubs first.`,
  );
  if (!process.stdin.isTTY) throw new Error('Nothing is removed. Without a terminal, add --yes.');
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const reply = await terminal.question('Type yes to go on: ').finally(() => terminal.close());
  if (!/^y(es)?$/i.test(reply.trim())) throw new Error('Nothing is removed.');
}

export async function uninstall({ yes, force }: UninstallOptions): Promise<void> {
  const site = await openInstallation(loadSettings(), 'remove');
  try {
    const objects = await site.objects();
    if (objects.length === 0) {
      console.log(`There is nothing of Rowcast's in ${site.place}.`);
      return;
    }
    const dependents = (await site.dependents()).map(({ type, name }) => `${type} ${name}`);
    if (dependents.length > 0 && !force) {
      throw new Error(
        `Nothing is removed, since these of yours would fail without Rowcast: ` +
          `${printable(dependents.join(', '))}. Change or drop them first, or add --force.`,
      );
    }
    const types = objects.map(({ type }) => type);
    const counts = [...new Set(types)].map(
      (it) => `${it}s: ${types.filter((type) => type === it).length}`,
    );
    const what = `Rowcast (${counts.join(', ')}) from ${site.place}`;
    if (!yes) await confirm(what);
    await site.remove();
    console.log(`Removed ${what}.`);
  } finally {
    await site.close();
  }
}
