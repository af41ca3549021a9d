import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import pg from 'pg';
import { serialize } from 'pg-protocol';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { report } from '../../src/transports/pgwire/protocol/responses.js';
import { Wire } from '../../src/transports/pgwire/protocol/wire.js';
import { readLogin } from '../../src/transports/pgwire/startup.js';
import { ADMIN, useHub } from '#testing/hub';
import { connect, connectRaw, PG_ENV, pgUrl } from './clients.js';
import { errorCodes, RawClient } from './raw-client.js';

const hub = useHub({ replicas: 0, env: PG_ENV });
let files, cert, key;

beforeAll(() => {
  const [PG_TLS_CERT, PG_TLS_KEY] = ['cert.pem', 'key.pem'].map((it) =>
    join(hub.database.folder, it),
  );
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost'.split(' ');
  execFileSync('openssl', [...request, '-out', PG_TLS_CERT, '-keyout', PG_TLS_KEY], {
    stdio: 'pipe',
  });
  files = { PG_TLS_CERT, PG_TLS_KEY };
  [cert, key] = [readFileSync(PG_TLS_CERT), readFileSync(PG_TLS_KEY)];
});

const verified = () => ({ ssl: { ca: cert, servername: 'localhost' } });

describe('with --replicas 2 and a certificate', () => {
  let cluster, admin;
  beforeAll(async () => {
    cluster = await hub.serve({ ...files, AUTH_TIMEOUT_MS: '3000' }, ['--replicas', '2']);
    admin = await hub.login(ADMIN, cluster);
  }, 180_000);

  test('the replicas share the port, and all hear each other, with TLS or without', async () => {
    const silent = await RawClient.open(await pgUrl(cluster, admin));
    const ports = () => cluster.logs.flatMap((it) => it.pgPort ?? []);
    await expect.poll(ports).toHaveLength(2);
    expect(new Set(ports()).size).toBe(1);

    const clients = [];
    for (const options of [verified(), verified(), {}, {}]) {
      clients.push(await connect(cluster, admin, options));
      await clients.at(-1).query('LISTEN a');
    }
    expect(clients.map((it) => it.connection.stream.authorized)).toEqual([
      true,
      true,
      undefined,
      undefined,
    ]);
    for (const [index, client] of clients.entries()) await client.query(`NOTIFY a, '${index}'`);
    for (const client of clients) {
      expect((await client.settled()).map(([, payload]) => payload)).toEqual([...'0123']);
    }

    // Meanwhile, one that never logged in has been shown out.
    expect(await silent.until('error')).toMatchObject([{ severity: 'FATAL', code: '08P01' }]);
  });

  test('bytes sent ahead of the TLS handshake are refused', async () => {
    const client = await RawClient.open(await pgUrl(cluster, admin));
    const replies = await client.exchange(serialize.requestSsl(), serialize.startup({}));
    expect(errorCodes(replies)).toEqual(['08P01']);
  });

  test('a stop answers each commit that it made, then closes with 57P01', async () => {
    const listener = await connect(cluster, admin, verified());
    await listener.query('LISTEN stopping');
    const stalled = await connectRaw(cluster, admin);
    stalled.socket.pause();
    const sender = await connectRaw(cluster, admin);
    const notifies = Array.from({ length: 20_000 }, (_, n) =>
      serialize.query(`NOTIFY stopping, '${n}'`),
    );
    sender.socket.write(Buffer.concat(notifies));
    await expect.poll(() => listener.heard.length).toBeGreaterThan(10);

    expect(await cluster.stop()).toBe(0);
    const replies = await sender.until('the end');
    expect(errorCodes(replies)).toEqual(['57P01']);
    await expect.poll(() => listener.errors[0]?.code).toBe('57P01');
    const [{ stored }] = await hub.database
      .connect()
      .query("SELECT count(*) AS stored FROM rowcast_feed WHERE channel = 'stopping'");
    expect(replies.filter((it) => it.text === 'NOTIFY')).toHaveLength(Number(stored));
  });
});

test('a certificate that cannot be used stops the start, by name', async () => {
  const rowcast = hub.run(['serve'], { ...files, PG_TLS_KEY: files.PG_TLS_CERT });
  expect(await rowcast.exited).toBe(1);
  expect(rowcast.output).toContain(
    'PG_TLS_CERT and PG_TLS_KEY must be a PEM certificate and its key',
  );
});

// The sockets are real and on loopback; only the address that the rule is told of varies.
test.each([
  { peer: '192.0.2.7', tls: false, allowPlaintext: false, outcome: '28000' },
  { peer: '::ffff:192.0.2.7', tls: false, allowPlaintext: false, outcome: '28000' },
  { peer: '', tls: false, allowPlaintext: false, outcome: '28000' },
  { peer: '192.0.2.7', tls: true, allowPlaintext: false, outcome: 'asked' },
  { peer: '192.0.2.7', tls: false, allowPlaintext: true, outcome: 'asked' },
  { peer: '::ffff:127.0.0.1', tls: false, allowPlaintext: false, outcome: 'asked' },
  { peer: '::1', tls: false, allowPlaintext: false, outcome: 'asked' },
])(
  'the password of $peer (TLS $tls, waiver $allowPlaintext): $outcome',
  async ({ peer, tls, allowPlaintext, outcome }) => {
    const server = createServer((socket) => {
      const wire = new Wire(socket);
      void readLogin(wire, peer, { context: createSecureContext({ cert, key }), allowPlaintext })
        .catch((error) => wire.send(report('FATAL', error.condition, error.message)))
        .finally(() => wire.end(1000));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());

    let isAsked = false;
    const client = new pg.Client({
      host: '127.0.0.1',
      port: server.address().port,
      user: 'rowcast',
      password: () => ((isAsked = true), 'key'),
      ...(tls && verified()),
    });
    const error = await client.connect().catch((it) => it);
    expect(isAsked ? 'asked' : error.code).toBe(outcome);
  },
);
