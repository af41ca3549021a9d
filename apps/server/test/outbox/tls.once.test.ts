import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ADMIN, startHub } from '#testing/hub';
import { listenOnLoopback } from '#testing/loopback';
import { ENV } from './support.js';

test('a receiver over HTTPS must have a trusted certificate for its name', async () => {
  const hub = await startHub({ replicas: 0, env: ENV });
  const [cert, key] = ['cert.pem', 'key.pem'].map((it) => join(hub.database.folder, it));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost'.split(' ');
  execFileSync('openssl', [...request, '-out', cert, '-keyout', key], { stdio: 'pipe' });
  const server = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (_, response) =>
    response.end(),
  );
  const port = await listenOnLoopback(server);
  onTestFinished(() => server.close().closeAllConnections());

  const admin = await hub.login(ADMIN, await hub.serve({ NODE_EXTRA_CA_CERTS: cert }));
  const tryOut = async (host: string) => {
    const body = { name: host, type: 'webhook', url: `https://${host}:${port}/` };
    const { data } = await admin.must('POST', '/api/destinations', body);
    return (await admin.must('POST', `/api/destinations/${data.id}/test`)).data;
  };
  expect(await tryOut('localhost')).toEqual({ status: 'sent', error: null });
  expect((await tryOut('127.0.0.1')).error).toMatch('ERR_TLS_CERT_ALTNAME_INVALID');
});
