import { readFile, writeFile } from 'node:fs/promises';
import { cpus, totalmem, type } from 'node:os';
import type { Cores } from '../host/cores.js';
import { fromRoot } from '../host/installed.js';
import type { Options } from '../options.js';
import type { Results } from '../results.js';
import { SERVER_NAMES, type ServerName } from '../servers/server.js';
import { renderChart } from './chart.js';
import { renderTables } from './tables.js';

const PAGE = 'docs/performance.md';
const CHART = 'docs/performance.svg';
const GENERATED = /(?<=<!-- results:start -->\n)[^]*(?=<!-- results:end -->)/;

/** The page tells of today's product alone. */
const SHOWN = SERVER_NAMES.filter((server) => server !== 'earlier');

/** The hardware, the software and the settings behind a set of figures. */
export function describeSetup(
  options: Options,
  cores: Cores,
  results: Results,
  versions: Map<ServerName, string>,
): string {
  const processor = `${cpus().length} cores of ${cpus()[0]?.model.trim() ?? 'an unknown processor'}`;
  const machine = `${processor}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
  const runs = options.runs === 1 ? 'One run' : `Medians of ${options.runs} runs`;
  return [
    `Measured on ${machine}, Node ${process.versions.node}, ${cores.pinned ? 'pinned' : 'not pinned'}.`,
    `Other guests of its host took ${Math.round(100 * results.stolen)}% of the CPU time that it asked for.`,
    `${runs} of ${options.seconds} s, after ${options.warmUp} s of warm-up.`,
    `${SHOWN.flatMap((server) => versions.get(server) ?? []).join('; ')}.`,
  ].join('\n');
}

/** Replaces what stands between the page's markers, and redraws its chart. */
export async function writePage(results: Results, setup: string): Promise<void> {
  const page = await readFile(fromRoot(PAGE), 'utf8');
  if (!GENERATED.test(page)) throw new Error(`${PAGE} has lost its results markers.`);
  const image =
    '![Bar charts of fan-out, ingest and latency, from the table below](performance.svg)';
  const generated = `\n${image}\n\n${setup}\n\n${await renderTables(results, SHOWN)}\n`;
  await writeFile(fromRoot(CHART), renderChart(results, SHOWN));
  await writeFile(
    fromRoot(PAGE),
    page.replace(GENERATED, () => generated),
  );
  console.log(`Wrote ${PAGE} and ${CHART}.`);
}
