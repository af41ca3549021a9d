import 'reflect-metadata';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { startHub } from '#testing/hub';
import { listenOnLoopback } from '#testing/loopback';
import { MailServer, refusal } from '#testing/mail-server';
import { readMailSettings } from '../../src/features/outbox/email/mail-settings.js';
import { Mailer } from '../../src/features/outbox/email/mailer.js';
import { OutboxSettings } from '../../src/features/outbox/outbox-settings.js';
import { EnvReader } from '../../src/platform/settings/env-reader.js';
import { Settings } from '../../src/platform/settings/settings.js';
import { AWAY, ENV, quietNow, rowsOf, settled, userWith } from './support.js';

const ON = { email: { enabled: true } };

async function startSmtp(options = {}) {
  const smtp = await new MailServer(options).start();
  onTestFinished(() => smtp.stop());
  return smtp;
}

test('a refused login or a server that is down is retried, and the password is never shown', async () => {
  let fault: 'down' | 'login' | null = 'down';
  const smtp = await startSmtp({
    authOptional: false,
    onConnect: (_, done) => done(fault === 'down' ? refusal(554) : undefined),
    onAuth: ({ username, password }, _, done) =>
      !fault && password === 'hush/@' ? done(null, { user: username }) : done(refusal(535)),
  });
  const SMTP_URL = `smtp://hub:hush%2F%40@127.0.0.1:${smtp.port}`;
  const hub = await startHub({ env: { ...ENV, ...smtp.env, SMTP_URL } });
  const org = hub.defaultOrg;
  const user = await userWith(org, ON);
  await org.admin.publish();

  for (const [next, attempts, reason] of [
    ['login', 3, 'used: 554'],
    [null, 6, 'log in'],
  ] as const) {
    await settled(hub, org);
    const [row] = await rowsOf(org);
    expect(row).toMatchObject({
      status: 'failed',
      attempts,
      lastError: expect.stringContaining(reason),
    });
    fault = next;
    await org.admin.must('POST', `/api/outbox/${row.id}/retry`);
  }
  await settled(hub, org);
  expect(smtp.to(user.account.email)).toHaveLength(1);
  expect(hub.replicas[0].output).toContain('535');
  expect(hub.replicas[0].output + JSON.stringify(await rowsOf(org))).not.toContain('hush');
});

test('with client credentials it logs in by XOAUTH2, and renews a token that is refused', async () => {
  const requests: object[] = [];
  const issuer = createServer(async (request, response) => {
    requests.push(Object.fromEntries(new URLSearchParams(await text(request))));
    response.end(JSON.stringify({ access_token: `token-${requests.length}`, expires_in: 3599 }));
  });
  onTestFinished(() => issuer.close().closeAllConnections());
  const smtp = await startSmtp({
    authOptional: false,
    authMethods: ['XOAUTH2'],
    onAuth: ({ username, accessToken }, _, done) =>
      username === 'hub@example.com' && accessToken === 'token-2'
        ? done(null, { user: username })
        : done(null, { data: { status: '401' } }),
  });
  const oauth = {
    SMTP_OAUTH_TOKEN_URL: `http://127.0.0.1:${await listenOnLoopback(issuer)}/token`,
    SMTP_OAUTH_CLIENT_ID: 'rowcast',
    SMTP_OAUTH_CLIENT_SECRET: 'hush',
  };
  const hub = await startHub({ env: { ...ENV, ...smtp.env, ...oauth } });
  const org = hub.defaultOrg;
  const user = await userWith(org, ON);
  for (const count of [1, 8]) {
    await org.admin.publishMany(count);
    await settled(hub, org);
  }
  expect(smtp.to(user.account.email)).toHaveLength(9);
  const request = {
    grant_type: 'client_credentials',
    client_id: 'rowcast',
    client_secret: 'hush',
    scope: 'https://outlook.office365.com/.default',
  };
  expect(requests).toEqual([request, request]);
});

test("while an org's users have too much waiting, only critical notifications are planned", async () => {
  const smtp = await startSmtp();
  const hub = await startHub({ env: { ...ENV, ...smtp.env, MAX_OUTBOX_PENDING: '2' } });
  const org = hub.defaultOrg;
  await org.admin.must('PUT', `${AWAY}/defaults`, { ...ON, quietHours: quietNow() });
  const user = await org.user();
  for (const priority of ['low', 'low', 'high', 'critical']) {
    await org.admin.publish({ title: priority, priority });
    await settled(hub, org);
  }
  expect((await rowsOf(org)).map(({ status }) => status)).toEqual(['pending', 'pending', 'sent']);

  await org.admin.must('PUT', `${AWAY}/defaults`, ON);
  const hasRoomNow = async () => {
    await hub.database.query(`UPDATE rowcast_outbox SET due_at = 0 WHERE kind = 'audience'`);
    await user.must('PUT', AWAY, {});
    return smtp.to(user.account.email).map(({ subject }) => subject);
  };
  await expect
    .poll(hasRoomNow, { interval: 500, timeout: 30_000 })
    .toEqual(['critical', 'low', 'low', 'high']);
});

test.each([
  ['smtp', { disabledCommands: [] }],
  ['smtps', { secure: true }],
])(
  'over %s, mail goes with TLS, and only if the certificate is trusted',
  async (scheme, options) => {
    const secured: boolean[] = [];
    const onMailFrom = (_, { secure }, done) => (secured.push(secure), done());
    // Its built-in certificate is signed by nobody.
    const smtp = await startSmtp({ ...options, onMailFrom });
    const outcomes = [];
    for (const query of ['', '?tls.rejectUnauthorized=false']) {
      const SMTP_URL = `${scheme}://127.0.0.1:${smtp.port}${query}`;
      const settings = new Settings(new EnvReader({ ...smtp.env, SMTP_URL }));
      const mailer = new Mailer(settings, new OutboxSettings(settings), pino({ level: 'silent' }));
      const mail = { id: 'one', to: 'desk@example.com', subject: 'Hi', text: 'Hi', html: 'Hi' };
      outcomes.push((await mailer.send(mail)).is);
      await mailer.onApplicationShutdown();
    }
    expect([outcomes, secured]).toEqual([['retry', 'sent'], [true]]);
  },
);

test.each([
  [{ SMTP_URL: 'mail.example.com' }, 'SMTP_URL must be'],
  [{ SMTP_URL: 'smtp://hub:hu/sh@mail.example.com' }, 'SMTP_URL must be'],
  [{ SMTP_URL: 'smtp://mail.example.com' }, 'MAIL_FROM must be set'],
  [{ MAIL_FROM: 'Hub' }, 'MAIL_FROM must be an address'],
  [{ SMTP_OAUTH_CLIENT_ID: 'rowcast' }, 'must be set together'],
  [{ SMTP_OAUTH_TOKEN_URL: 'http://login.example.com/token' }, 'must be an https:// URL'],
])('%j is refused', (env, message) => {
  expect(() => readMailSettings(new EnvReader(env))).toThrow(message);
});
