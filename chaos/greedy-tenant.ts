import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from './ask.js';
import type { Dice } from './dice.js';
import { everyReplicaAcknowledges } from './replica.js';
import type { Stage } from './stage.js';
import { until } from './until.js';

const READERS = 6;
const READS_EACH = 200;

/** A refusal that names a limit is as good as a result. */
const FAIR_STATUSES = [200, 201, 400, 413, 429, 503];

const COSTLY_READS = [
  `/api/notifications?q=${encodeURIComponent(`${'- '.repeat(249)}%`)}`,
  `/api/notifications?q=${encodeURIComponent('卡车')}`,
  '/api/notifications?q=pallet*&limit=1000',
  '/api/notifications?scope=org&limit=1000',
  '/api/inbox?limit=1000',
  '/api/channels',
];

/** The most rows that a request may hold, and megabytes of the longest messages. */
const BIGGEST_WRITES = [
  { rows: 1000, words: 10 },
  { rows: 1000, words: 10 },
  { rows: 250, words: 2300 },
];

function batchOf({ rows, words }: { rows: number; words: number }): string {
  const message = 'pallet '.repeat(words);
  const notifications = Array.from({ length: rows }, (_, index) => {
    return { channel: `dock-${index % 100}`, title: 'Greedy', message };
  });
  return JSON.stringify({ notifications });
}

async function enrol(stage: Stage): Promise<Record<string, string>> {
  const org = `greedy-${randomBytes(4).toString('hex')}`;
  const admin = { email: `admin@${org}.example.com`, password: randomBytes(12).toString('hex') };
  await ask(stage, '/api/orgs', { slug: org, admin });
  const { data } = await ask<{ token: string }>(stage, '/api/auth/login', { ...admin, org });
  return { authorization: `Bearer ${data.token}` };
}

/** Another org asks for all that it may, while ours must go on publishing and reading. */
export async function greedyTenant(stage: Stage, dice: Dice): Promise<void> {
  const headers = await enrol(stage);
  const send = async (path: string, init: RequestInit, throws: Dice): Promise<number> => {
    const { name, url } = throws.pick(stage.replicas);
    const response = await fetch(`${url}${path}`, { headers, ...init });
    await response.arrayBuffer();
    if (!FAIR_STATUSES.includes(response.status)) {
      stage.history.incidents.push(`${name} gave the greedy tenant ${response.status} for ${path}`);
    }
    return response.status;
  };

  let isOver = false;
  const readers = Array.from({ length: READERS }, async (_, index) => {
    const throws = dice.for(`reader ${index}`);
    for (let reads = 0; reads < READS_EACH && !isOver; reads++) {
      // It walks away from some of its requests.
      const signal = AbortSignal.timeout(throws.pick([50, 1000]));
      await send(throws.pick(COSTLY_READS), { signal }, throws).catch(() => undefined);
      await sleep(20);
    }
  });
  try {
    // On a busy machine all of them may time out, which is a fair refusal.
    await until('a batch of the greedy tenant to be taken', async () => {
      const statuses = await Promise.all(
        BIGGEST_WRITES.map((size) =>
          send('/api/notifications/batch', { method: 'POST', body: batchOf(size) }, dice),
        ),
      );
      return statuses.includes(201);
    });
    await sleep(dice.between(1000, 2000));
    await ask(stage, '/api/notifications');
    await everyReplicaAcknowledges(stage.replicas);
  } finally {
    isOver = true;
    await Promise.all(readers);
  }
}
