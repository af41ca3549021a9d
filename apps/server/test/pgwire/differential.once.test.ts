import fc from 'fast-check';
import pg from 'pg';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { useHub } from '#testing/hub';
import { hasPostgres, startPostgres } from '#testing/postgres-server';
import { PG_ENV, pgUrl } from './clients.js';
import { errorCodes, RawClient } from './raw-client.js';
import { CONNECTIONS, encode, script } from './scripts.js';

const SEED = Number(process.env.DIFFERENTIAL_SEED ?? 4);
const SCRIPTS = Number(process.env.DIFFERENTIAL_SCRIPTS ?? 30);

const hub = useHub({ replicas: 2, env: PG_ENV });
const comparison = test.runIf(hasPostgres());
let postgres;
beforeAll(async () => void (postgres = await startPostgres()));
afterAll(() => postgres.stop());

/** All that a client can act on. The wording of errors is left out. */
function essence({ name, code, severity, text, status, fields, dataTypeIDs }) {
  const columns = fields?.map((it) => (it?.name ? [it.name, it.dataTypeID, it.format] : it));
  return { name, code, severity, text, status, columns, dataTypeIDs };
}

/** The connections of one script to one kind of server. */
class Party {
  constructor(readonly clients: RawClient[]) {}

  static async of(urls) {
    const logins = Array.from({ length: CONNECTIONS }, (_, index) => urls[index % urls.length]);
    return new Party(await Promise.all(logins.map((url) => RawClient.login(url))));
  }

  async play({ connection, request }, awaited = []) {
    const sender = this.clients[connection];
    const replies = (await sender.exchange(...encode(request))).map(essence);
    const heard = await Promise.all(
      this.clients.map(async (client, index) => {
        // The sender must have its own by now, and the others must get theirs without asking.
        if (client !== sender) {
          await client.when(() => client.notifications.length >= (awaited[index]?.length ?? 0));
          await client.exchange(...encode([['sync']]));
        }
        return client.notifications.splice(0).map(({ processId, channel, payload }) => ({
          from: this.clients.findIndex((it) => it.pid === processId),
          channel,
          payload,
        }));
      }),
    );
    return { replies, heard };
  }

  end() {
    for (const client of this.clients) client.end();
  }
}

comparison(
  `${SCRIPTS} random scripts get the same replies and notifications as from Postgres`,
  { timeout: SCRIPTS * 10_000 },
  async ({ annotate }) => {
    const key = await (await hub.org()).key();
    const urls = await Promise.all(hub.replicas.map((replica) => pgUrl(replica, key)));
    const seen = { requests: 0, notifications: 0, codes: new Set() };

    for (const steps of fc.sample(script, { seed: SEED, numRuns: SCRIPTS })) {
      const [theirs, ours] = await Promise.all([Party.of([postgres.url]), Party.of(urls)]);
      let story = `Seed ${SEED}:\n`;
      try {
        for (const step of steps) {
          story += `${JSON.stringify(step).replace(/(.)\1{70,}/gu, '$1…')}\n`;
          const expected = await theirs.play(step);
          const actual = await ours.play(step, expected.heard).catch((error) => error);
          expect(actual, story).toEqual(expected);
          seen.requests += 1;
          seen.notifications += expected.heard.flat().length;
          for (const code of errorCodes(expected.replies)) seen.codes.add(code);
        }
      } finally {
        theirs.end();
        ours.end();
      }
    }

    await annotate(JSON.stringify({ ...seen, codes: [...seen.codes].sort() }));
    // Scripts that did nothing would agree too.
    expect(seen.notifications).toBeGreaterThan(SCRIPTS * 5);
    expect([...seen.codes]).toEqual(
      expect.arrayContaining(['22023', '25P01', '25P02', '26000', '34000', '3B001', '42601']),
    );
  },
);

comparison('every keyword is a channel name here exactly if it is one in Postgres', async () => {
  const catalog = new pg.Client(postgres.url);
  await catalog.connect();
  const { rows } = await catalog.query('SELECT word FROM pg_get_keywords()');
  await catalog.end();

  const outcomes = async (url) => {
    const client = await RawClient.login(url);
    onTestFinished(() => client.end());
    const refused = [];
    for (const { word } of rows) {
      if (errorCodes(await client.query(`UNLISTEN ${word}`)).length > 0) refused.push(word);
    }
    return refused;
  };
  const refused = await outcomes(postgres.url);
  expect(refused).toContain('order');
  expect(await outcomes(await pgUrl(hub.replicas[0], hub.operator))).toEqual(refused);
});
