import type { Results } from '../results.js';
import { ROWCASTS, SERVER_LABELS, type ServerName } from '../servers/server.js';
import { WORKLOADS } from '../workloads/index.js';
import type { Row } from '../workloads/workload.js';
import { formatFigure } from './format.js';

const MARGIN = 24;
const COLUMNS = 2;
const PANEL = { width: 428, height: 228 };
const BAR = { left: 140, top: 50, height: 18, pitch: 26, longest: 160 };
const DURABLE: ServerName[] = [...ROWCASTS, 'postgres'];

// The chart brings its own background: a page's theme need not be the one that the system prefers.
const STYLE = `
  svg { --card: #fff; --edge: #d1d9e0; --ink: #1f2328; --soft: #59636e; --ours: #0969da; --peer: #8c959f }
  @media (prefers-color-scheme: dark) {
    svg { --card: #151b23; --edge: #3d444d; --ink: #f0f6fc; --soft: #9198a1; --ours: #4493f8; --peer: #768390 }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  .card { fill: var(--card); stroke: var(--edge) }
  .title { font-size: 15px; font-weight: 600 }
  .note { font-size: 12px; fill: var(--soft) }
  .bar { fill: var(--peer); stroke: var(--peer); stroke-width: 1.5 }
  .bar.ours { fill: var(--ours); stroke: var(--ours) }
  .bar.volatile { fill-opacity: 0.15 }
  text.ours { font-weight: 600 }
`;

function text(x: number, y: number, content: string, style = ''): string {
  return `<text x="${x}" y="${y}" class="${style}">${content}</text>`;
}

function bar(x: number, y: number, width: number, style: string): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${BAR.height}" rx="2" class="bar ${style}"/>`;
}

function panel(results: Results, servers: ServerName[], workload: string, row: Row): string[] {
  const bars = servers.flatMap((server) => {
    const figures = results.medians(workload, server);
    const value = figures[row.figure];
    return value === undefined ? [] : [{ server, value, label: formatFigure(figures, row) }];
  });
  const largest = Math.max(...bars.map(({ value }) => value));
  return [
    text(0, 16, row.chartTitle ?? '', 'title'),
    text(0, 35, row.unit === '/s' ? 'Higher is better' : 'Lower is better', 'note'),
    ...bars.flatMap(({ server, value, label }, index) => {
      const y = BAR.top + index * BAR.pitch;
      const width = Math.max(1, Math.round((BAR.longest * value) / largest));
      const ours = ROWCASTS.includes(server) ? 'ours' : '';
      return [
        text(0, y + 14, SERVER_LABELS[server], ours),
        bar(BAR.left, y, width, DURABLE.includes(server) ? ours : 'volatile'),
        text(BAR.left + width + 8, y + 14, label, ours),
      ];
    }),
  ];
}

function legend(): string[] {
  return [
    bar(0, 0, BAR.height, ''),
    text(26, 14, 'Flushes each message to disk before sending it', 'note'),
    bar(PANEL.width, 0, BAR.height, 'volatile'),
    text(PANEL.width + 26, 14, 'Stores nothing on disk', 'note'),
  ];
}

function place(column: number, line: number, shapes: string[]): string {
  const at = `${MARGIN + column * PANEL.width} ${MARGIN + line * PANEL.height}`;
  return `<g transform="translate(${at})">\n${shapes.join('\n')}\n</g>`;
}

/** One panel of bars for each row that has a chart title. Every axis starts at zero. */
export function renderChart(results: Results, servers: ServerName[]): string {
  const panels = WORKLOADS.flatMap(({ name, rows }) =>
    rows.filter((row) => row.chartTitle).map((row) => panel(results, servers, name, row)),
  );
  const lines = Math.ceil(panels.length / COLUMNS);
  const width = 2 * MARGIN + COLUMNS * PANEL.width;
  const height = 2 * MARGIN + lines * PANEL.height + BAR.height;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    '<title>Rowcast and its peers, each on one core</title>',
    `<style>${STYLE}</style>`,
    `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="8" class="card"/>`,
    ...panels.map((shapes, index) => place(index % COLUMNS, Math.floor(index / COLUMNS), shapes)),
    place(0, lines, legend()),
    '</svg>\n',
  ].join('\n');
}
