import { diagnose } from '#persistence';
import { loadSettings } from '../platform/settings/load-settings.js';
import { printable } from '../platform/terminal.js';

export async function doctor(): Promise<void> {
  const findings = await diagnose(loadSettings());
  for (const { level, check, text, mend } of findings) {
    const label = `${level.padEnd(8)} ${check.padEnd(11)}`;
    console.log(label + printable(text));
    if (mend) console.log(' '.repeat(label.length) + printable(mend));
  }
  if (findings.some(({ level }) => level === 'problem')) process.exitCode = 1;
}
