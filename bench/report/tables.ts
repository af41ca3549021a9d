import { format as prettify } from 'prettier';
import type { Results } from '../results.js';
import { ROWCASTS, SERVER_LABELS, type ServerName } from '../servers/server.js';
import { history, historyQueries } from '../workloads/history.js';
import { WORKLOADS } from '../workloads/index.js';
import type { Workload } from '../workloads/workload.js';
import { format, formatFigure } from './format.js';

/** Leaves out the lines and columns that have no figure. */
function table(head: string[], body: string[][]): string {
  const lines = body.filter((cells) => cells.slice(1).some(Boolean));
  if (lines.length === 0) return '';
  const isUsed = (_: string, column: number): boolean => lines.some((cells) => cells[column]);
  return [head, head.map(() => '---'), ...lines]
    .map((cells) => `| ${cells.filter(isUsed).join(' | ')} |\n`)
    .join('');
}

function cpuOf(results: Results, workload: string, server: ServerName): string {
  const { serverCpu = NaN, generatorCpu } = results.medians(workload, server);
  if (generatorCpu === undefined) return '';
  return [serverCpu, generatorCpu].map((it) => format(Math.round(it), '%') || '?').join(' / ');
}

function historyLines(results: Results): string[][] {
  return historyQueries(results.medians(history.name, 'rowcast')).map(({ name, small, large }) => [
    name,
    format(small, 'ms'),
    format(large, 'ms'),
  ]);
}

/** The report as Markdown, aligned so that it also reads well in a terminal. */
export function renderTables(results: Results, servers: ServerName[]): Promise<string> {
  const labels = servers.map((server) => SERVER_LABELS[server]);
  const alone = WORKLOADS.filter((it) => it.servers.every((server) => ROWCASTS.includes(server)));
  const withPeers = WORKLOADS.filter((it) => !alone.includes(it));
  const linesOf = (workloads: Workload[]): string[][] =>
    workloads.flatMap(({ name, rows }) =>
      rows.map((row) => [
        row.label,
        ...servers.map((server) => formatFigure(results.medians(name, server), row)),
      ]),
    );
  const tables = [
    table(['Beside the peers', ...labels], linesOf(withPeers)),
    table(['Rowcast alone', ...labels], linesOf(alone)),
    table(['History, p95', '100,000 rows', '1,000,000 rows'], historyLines(results)),
    table(
      ['CPU, server / generator', ...labels],
      WORKLOADS.map(({ name }) => [
        `\`${name}\``,
        ...servers.map((it) => cpuOf(results, name, it)),
      ]),
    ),
  ];
  return prettify(tables.join('\n'), { parser: 'markdown' });
}
