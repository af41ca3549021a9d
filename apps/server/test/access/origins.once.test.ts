import { expect, test } from 'vitest';
import { ADMIN, useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { EnvReader } from '../../src/platform/settings/env-reader.js';
import { Settings } from '../../src/platform/settings/settings.js';

const hub = useHub({
  env: {
    ALLOWED_ORIGINS: 'Capacitor://localhost/, https://*.Example.com, http://*.localhost:5173',
  },
});

const PATHS = ['/api/auth/me', '/api/stream', '/socket.io/?EIO=4&transport=polling', '/chats/info'];

test.each([
  ['capacitor://localhost', true],
  ['https://app.example.com', true],
  ['https://pr-7.preview.example.com', true],
  ['http://acme.localhost:5173', true],
  ['ionic://localhost', false],
  ['https://example.com', false],
  ['https://badexample.com', false],
  ['https://app.example-com', false],
  ['https://app.example.com.test', false],
  ['https://app.example.com:8443', false],
  ['http://app.example.com', false],
  ['null', false],
])('a page of %s is allowed: %s', async (origin, isAllowed) => {
  const headers = { origin, cookie: `jwtToken=${hub.operator.token}` };
  for (const path of PATHS) {
    const response = await fetch(hub.url + path, { headers });
    await response.body?.cancel();
    const allowed = response.headers.get('access-control-allow-origin');
    expect(allowed, path).toBe(isAllowed ? origin : null);
    if (isAllowed) expect(response.status, path).toBe(200);
  }
  expect((await hub.anonymous.get('/api/auth/me', headers)).status).toBe(isAllowed ? 200 : 403);
  const login = await hub.anonymous.post('/api/auth/login', ADMIN, { origin });
  expect(login.headers.has('set-cookie')).toBe(isAllowed);
  const socket = await Socket.open(`${hub.url}/ws`, headers);
  if (isAllowed) await socket.next('connected');
  else expect((await socket.closed).code).toBe(4401);
});

test.each([
  '*',
  'https://*',
  'https://*.com',
  'https://a.*.com',
  'https://a*.b.com',
  'localhost:80',
])('ALLOWED_ORIGINS=%s is refused', (text) => {
  expect(() => new Settings(new EnvReader({ ALLOWED_ORIGINS: text }))).toThrow(/origins such as/);
});
