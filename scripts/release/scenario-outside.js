// The part of the scenario that needs hooks and an outbox. No kept response depends on it.
import { createECDH, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { Caller } from './caller.js';
import { PASSWORD, signIn } from './scenario.js';

/** Never called: its rows wait for weeks, and push is off. */
const RECEIVER = 'http://127.0.0.1:9/receiver';

/** Takes any mail. Gives the settings that this part needs. */
export async function startMailServer() {
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    onData: (stream, _, done) => stream.resume().on('end', done),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const env = {
    SMTP_URL: `smtp://127.0.0.1:${server.server.address().port}`,
    MAIL_FROM: 'hub@example.com',
    OUTBOUND_ALLOW: '127.0.0.1',
    REGISTRATION: 'open',
  };
  return { env, stop: () => server.close() };
}

export async function addOutside({ admin: operator }) {
  const { url } = operator;
  const login = { email: 'admin@outside.example.com', password: PASSWORD };
  await operator.must('POST', '/api/orgs', { slug: 'outside', admin: login });
  const admin = await signIn(url, { ...login, org: 'outside' });
  const stranger = { email: 'stranger@example.com', password: PASSWORD };
  await new Caller(url).must('POST', '/api/auth/register', stranger);

  const hook = await admin.must('POST', '/api/hooks', { name: 'Shop', channel: 'orders' });
  const event = { specversion: '1.0', id: '1', source: '/shop', type: 'order.paid' };
  await fetch(hook.url, {
    method: 'POST',
    headers: { 'content-type': 'application/cloudevents+json' },
    body: JSON.stringify(event),
  });

  const destination = { name: 'On call', type: 'webhook', url: RECEIVER, unreadFor: '30d' };
  await admin.must('POST', '/api/destinations', destination);
  const keys = {
    p256dh: createECDH('prime256v1').generateKeys('base64url'),
    auth: randomBytes(16).toString('base64url'),
  };
  await admin.must('POST', '/api/push/subscriptions', { endpoint: RECEIVER, keys });
  await admin.must('PUT', '/api/inbox/away', { email: { enabled: true } });
  const daily = { email: 'daily@outside.example.com', password: PASSWORD };
  await admin.must('POST', '/api/users', daily);
  const reader = await signIn(url, { ...daily, org: 'outside' });
  await reader.must('PUT', '/api/inbox/away', { email: { enabled: true, digest: 'daily' } });

  const { key } = await admin.must('POST', '/api/keys', { name: 'Monitor', role: 'member' });
  const publish = (title, fields) =>
    new Caller(url, key).must('POST', '/api/notifications', { channel: 'ops', title, ...fields });
  const nextWeek = new Date(Date.now() + 7 * 86_400_000).toISOString();
  const actions = [{ label: 'Open', url: 'https://example.com/disk' }];
  await publish('Disk at 80%', { key: 'disk', url: '/disk', actions });
  await publish('Disk at 90%', { key: 'disk' });
  await publish('Maintenance', { sendAt: nextWeek });
  const { id } = await publish('Renew the certificate');
  await reader.must('POST', `/api/inbox/${id}/snooze`, { until: nextWeek });
}
