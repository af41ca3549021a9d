import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const CHANNEL = 'on-call';

const CHAIN = [
  { name: 'Ticket system', unreadFor: '0s' },
  { name: 'Shift lead', unreadFor: '20s' },
  { name: 'Site manager', unreadFor: '1m' },
];

/** Stands in for the three services, and prints what each is sent. */
async function startReceiver() {
  const server = createServer(async (request, response) => {
    const { data } = await json(request).catch(() => ({}));
    const step = CHAIN[request.url.slice(1)];
    if (step && data) console.log(`Webhook to "${step.name}": ${data.title}`);
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

/** An escalation on a channel that only the admin reads. Resolves to a function that raises an alarm. */
export async function setUpOnCall(admin) {
  const origin = await startReceiver();
  await admin.request('POST', '/api/channels', {
    body: { name: CHANNEL, description: 'Escalates until someone reads it', visibility: 'private' },
  });
  for (const [index, step] of CHAIN.entries()) {
    const body = { ...step, type: 'webhook', url: `${origin}/${index}`, channels: [CHANNEL] };
    await admin.request('POST', '/api/destinations', { body });
  }
  return () =>
    admin.publish({
      channel: CHANNEL,
      key: 'cold-store-power',
      title: 'The cold store is on backup power',
      message:
        'Unread, this goes to the shift lead after 20 s, and to the site manager after 1 min.',
      priority: 'critical',
      type: 'error',
    });
}
