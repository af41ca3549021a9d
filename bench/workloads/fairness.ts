import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { GreedyClient } from '../load/greedy-client.js';
import type { HttpClient, Request } from '../load/http-client.js';
import { forSeconds } from '../load/in-flight.js';
import type { Hub } from '../servers/hub.js';
import { dataOf } from '../servers/rowcast-api.js';
import { percentile } from '../stats.js';
import { greedyOrg } from './fairness-data.js';
import type { Stage } from './stage.js';
import type { Figures, Workload } from './workload.js';

const GREEDY_IN_FLIGHT = 16;

/** A login takes long, and a p95 needs many. */
const SECONDS_FACTOR = 2;

interface QuietOrg {
  read: Request;
  login: Request;
}

async function quietOrg({ api }: Hub): Promise<QuietOrg> {
  const admin = { email: 'admin@quiet.example.com', password: randomUUID() };
  await api.call('POST', '/api/orgs', { slug: 'quiet', admin });
  const body = JSON.stringify({ ...admin, org: 'quiet' });
  const login: Request = { method: 'POST', path: '/api/auth/login', body };
  const { token } = dataOf(await api.http.send(login)) as { token: string };
  await api.publishAll(Array<string>(200).fill('{"channel":"orders","title":"Shipped"}'), token);
  return { read: { method: 'GET', path: '/api/inbox', token }, login };
}

/** Repeats a request, with a pause after each, and gives the time that each took. */
async function repeat(
  send: () => Promise<unknown>,
  pauseMs: number,
  seconds: number,
): Promise<number[]> {
  const samples: number[] = [];
  for (const more = forSeconds(seconds); more();) {
    const start = performance.now();
    await send();
    samples.push(performance.now() - start);
    await sleep(pauseMs);
  }
  return samples;
}

async function observe(
  http: HttpClient,
  { read, login }: QuietOrg,
  seconds: number,
): Promise<Record<'read' | 'login' | 'notReady', number>> {
  let notReady = 0;
  const probe = (): Promise<unknown> =>
    http.send({ method: 'GET', path: '/ready' }).catch(() => (notReady += 1));
  const [reads, logins] = await Promise.all([
    repeat(() => http.send(read), 5, seconds),
    repeat(() => http.send(login), 150, seconds),
    repeat(probe, 100, seconds),
  ]);
  return { read: percentile(reads, 95), login: percentile(logins, 95), notReady };
}

async function measure(
  stage: Stage,
  hub: Hub,
  quiet: QuietOrg,
  kinds: Record<string, Request[]>,
): Promise<Figures> {
  const { http } = hub.api;
  const seconds = stage.settings.seconds * SECONDS_FACTOR;
  await observe(http, quiet, stage.settings.warmUp);
  const alone = await observe(http, quiet, seconds);
  const worst = { readSlowdown: 0, loginSlowdown: 0, notReady: alone.notReady };
  const p95s: Figures = { 'read-alone': alone.read, 'login-alone': alone.login };
  for (const [kind, requests] of Object.entries(kinds)) {
    const greedy = new GreedyClient(hub.publishing.port, GREEDY_IN_FLIGHT, requests);
    const { read, login, notReady } = await observe(http, quiet, seconds).finally(() =>
      greedy.leave(),
    );
    worst.readSlowdown = Math.max(worst.readSlowdown, read / alone.read);
    worst.loginSlowdown = Math.max(worst.loginSlowdown, login / alone.login);
    worst.notReady += notReady;
    Object.assign(p95s, { [`read-${kind}`]: read, [`login-${kind}`]: login });
  }
  return { ...worst, ...p95s };
}

export const fairness: Workload = {
  name: 'fairness',
  servers: ['rowcast'],
  once: true,
  rows: [
    {
      label: 'Beside a greedy org, worst p95 of reads over that alone',
      figure: 'readSlowdown',
      unit: '×',
    },
    {
      label: 'Beside a greedy org, worst p95 of logins over that alone',
      figure: 'loginSlowdown',
      unit: '×',
    },
    {
      label: 'Beside a greedy org, failed checks of /ready, in a 512 MB heap',
      figure: 'notReady',
      unit: '',
    },
  ],
  async prepare(stage) {
    const hub = await stage.startHub({ nodeFlags: ['--max-old-space-size=512'] });
    const quiet = await quietOrg(hub);
    const kinds = await greedyOrg(hub, stage.sized(1_000_000));
    return () => measure(stage, hub, quiet, kinds);
  },
};
