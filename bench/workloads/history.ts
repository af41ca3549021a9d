import type { HttpClient, Request } from '../load/http-client.js';
import { forSeconds } from '../load/in-flight.js';
import { dataOf } from '../servers/rowcast-api.js';
import { percentile } from '../stats.js';
import { History, VALUES } from './history-data.js';
import type { Stage } from './stage.js';
import type { Figures, Workload } from './workload.js';

const MIN_ROUNDS = 20;
/** Some thirty queries share the time, and a p95 needs many samples of each. */
const SECONDS_FACTOR = 3;

/** Each query's p95 at the two sizes, out of this workload's figures. */
export function historyQueries(figures: Figures): { name: string; small: number; large: number }[] {
  return Object.entries(figures).flatMap(([key, small]) => {
    const [name = '', size] = key.split(':');
    return size === 'small' ? [{ name, small, large: figures[`${name}:large`] ?? NaN }] : [];
  });
}

function queries(history: History): Map<string, Request> {
  const get = (path: string, { token } = history.reader): Request => ({
    method: 'GET',
    path,
    token,
  });
  const list = (query: string, user = history.reader): Request =>
    get(`/api/notifications?${query}`, user);
  const { afterFirstBatch, beforeLastBatch, mainSender } = history;
  const body = history.notification();
  return new Map([
    ['list', get('/api/notifications')],
    ...Object.entries(VALUES).flatMap(([filter, { common, rare }]): [string, Request][] => [
      [`list by ${filter}, common`, list(`${filter}=${common}`)],
      [`list by ${filter}, rare`, list(`${filter}=${rare}`)],
    ]),
    ['list by sent, common', list('sent=true', mainSender)],
    ['list by sent, rare', list('sent=true')],
    ['list by from, common', list(`from=${afterFirstBatch}`)],
    ['list by from, rare', list(`from=${beforeLastBatch}`)],
    ['list by to, common', list(`to=${beforeLastBatch}`)],
    ['list by to, rare', list(`to=${afterFirstBatch}`)],
    ['channel counts', get('/api/channels')],
    ['inbox', get('/api/inbox')],
    ['inbox by state, common', get('/api/inbox?state=unread')],
    ['inbox by state, rare', get('/api/inbox?state=archived')],
    ['unread count', get('/api/inbox/count')],
    ['publish', { method: 'POST', path: '/api/notifications', token: mainSender.token, body }],
  ]);
}

/** An empty response is quick for the wrong reason. */
async function checkAnswers(http: HttpClient, history: History): Promise<void> {
  for (const [name, request] of queries(history)) {
    const data = dataOf(await http.send(request)) as { length?: number; unread?: number };
    if (data.length === 0 || data.unread === 0) throw new Error(`"${name}" found nothing.`);
  }
}

/** Queries take turns, so noise falls on all alike and a publish comes between any two repeats. */
async function sample(
  http: HttpClient,
  history: History,
  seconds: number,
  minRounds: number,
): Promise<Map<string, number[]>> {
  const samples = new Map<string, number[]>();
  const more = forSeconds(seconds);
  for (let round = 0; round < minRounds || more(); round++) {
    for (const [name, request] of queries(history)) {
      const start = performance.now();
      await http.send(request);
      samples.set(name, [...(samples.get(name) ?? []), performance.now() - start]);
    }
  }
  return samples;
}

async function p95s(
  stage: Stage,
  http: HttpClient,
  history: History,
): Promise<Map<string, number>> {
  await checkAnswers(http, history);
  await sample(http, history, stage.settings.warmUp, 0);
  const samples = await sample(http, history, stage.settings.seconds * SECONDS_FACTOR, MIN_ROUNDS);
  return new Map([...samples].map(([name, values]) => [name, percentile(values, 95)]));
}

async function compareSizes(stage: Stage, http: HttpClient, data: History): Promise<Figures> {
  const small = await p95s(stage, http, data);
  const [rows, total] = [data.rows, stage.sized(1_000_000)];
  const fill = await stage.time(() => data.growTo(total));
  const large = await p95s(stage, http, data);

  const figures: Figures = {};
  let worstSlowdown = 0;
  for (const [name, before] of small) {
    const after = large.get(name) ?? NaN;
    figures[`${name}:small`] = before;
    figures[`${name}:large`] = after;
    worstSlowdown = Math.max(worstSlowdown, after / before);
  }
  return { worstSlowdown, fillRate: (total - rows) / fill.seconds, ...figures };
}

export const history: Workload = {
  name: 'history',
  servers: ['rowcast', 'earlier'],
  once: true,
  rows: [
    {
      label: 'History, worst p95 at 1,000,000 rows over that at 100,000',
      figure: 'worstSlowdown',
      unit: '×',
    },
  ],
  async prepare(stage) {
    const { api } = await stage.startHub();
    const data = await History.create(api);
    await data.growTo(stage.sized(100_000));
    return () => compareSizes(stage, api.http, data);
  },
};
