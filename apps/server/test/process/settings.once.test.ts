import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { EnvReader } from '../../src/platform/settings/env-reader.js';
import { Settings } from '../../src/platform/settings/settings.js';
import { Api } from '#testing/api';
import { startHub } from '#testing/hub';

const read = (env: Record<string, string>) => new Settings(new EnvReader(env));

test.each([
  ['PORT', '70000', /whole number from 0 to 65535/],
  ['FEED_POLL_MS', 'fast', /whole number/],
  ['FEED_RETENTION', '7', /duration such as/],
  ['JWT_SECRET', 'hunter2', /at least 32 characters/],
  ['REGISTRATION', 'maybe', /closed, open/],
  ['ALLOWED_ORIGINS', 'app.example.com', /origins such as/],
  ['TRUST_PROXY', 'nginx', /CIDR/],
  ['ADMIN_EMAIL', 'root', /email address/],
  ['MAX_BODY_BYTES', '1 parsec', /size/],
])('%s=%s is refused with its name and what is allowed', (name, value, allowed) => {
  expect(() => read({ [name]: value })).toThrow(new RegExp(`^${name} must be .*${allowed.source}`));
});

test('settings forgive case, padding and blanks', () => {
  const env = {
    PORT: '',
    REGISTRATION: ' Open ',
    FEED_RETENTION: '1.5H',
    NOTIFICATION_RETENTION: 'Forever',
    MAX_BODY_BYTES: '2 MiB',
    ALLOWED_ORIGINS: 'https://A.example.com/, http://localhost:5173',
  };
  expect(read(env)).toMatchObject({
    port: 3000,
    registration: 'open',
    retention: { feedMs: 5_400_000, notificationsMs: Infinity },
    maxBodyBytes: 2_097_152,
    allowedOrigins: ['https://a.example.com', 'http://localhost:5173'],
  });
});

test('a bad setting stops the start, without showing its value', async () => {
  const hub = await startHub({ replicas: 0 });
  const rowcast = hub.run(['serve'], { JWT_SECRET: 'hunter2' });
  expect([await rowcast.exited, rowcast.output]).toEqual([
    1,
    'rowcast: JWT_SECRET must be at least 32 characters long.\n',
  ]);
});

test.each(['utf8', 'utf16le'])(
  'a .env saved on Windows as %s is read, and the environment outranks it',
  async (encoding) => {
    const hub = await startHub({ replicas: 0 });
    const text =
      'ADMIN_PASSWORD="pässwörd #1"\r\n# comment\r\nADMIN_EMAIL = Ops@example.com\r\nPORT=1\r\n';
    writeFileSync(
      join(hub.database.folder, '.env'),
      iconv.encode(text, encoding, { addBOM: true }),
    );
    const { url } = await hub.serve({ ADMIN_PASSWORD: undefined });
    const login = await new Api(url).post('/api/auth/login', {
      email: 'ops@example.com',
      password: 'pässwörd #1',
    });
    expect([login.status, new URL(url).port === '1']).toEqual([200, false]);
  },
);
