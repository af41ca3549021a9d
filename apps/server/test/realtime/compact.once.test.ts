import { expect, onTestFinished, test } from 'vitest';
import { Rowcast } from '#client';
import { useSharedHub } from '#testing/hub';
import { Socket } from '#testing/listeners';

const hub = useSharedHub();

test('a compact frame leaves out the defaults, and a sender that the frame before had', async () => {
  const org = await hub.org();
  const [first, second] = [await org.user(), await org.key()];
  const socket = await Socket.open(`${hub.url}/ws?compact=true`, first.headers);
  await socket.next('connected');
  await socket.subscribe({ channel: 'general' });
  const [a, b] = await first.publishMany(2, (index) =>
    index ? { type: 'error', tags: ['t'] } : {},
  );
  const c = await second.publish({ dismissible: false });
  await socket.hears(c);

  const always = ({ id, channel, title, createdAt }: any) => ({ id, channel, title, createdAt });
  expect(socket.notifications).toEqual([
    { ...always(a), sender: a.sender },
    { ...always(b), type: 'error', tags: ['t'] },
    { ...always(c), dismissible: false, sender: c.sender },
  ]);
  await socket.close();
});

test.each(['member', 'guest'])(
  'the client gives a %s what plain frames give, live and replayed',
  async (role) => {
    const org = await hub.org();
    const [listener, key] = [await org.user(role), await org.key()];
    await org.admin.must('POST', '/api/channels', { name: 'general' });
    await org.admin.must('PUT', `/api/channels/general/members/${listener.id}`);
    const plain = await listener.socket({ inbox: true });
    const client = new Rowcast({ url: hub.url, token: listener.token });
    onTestFinished(() => client.close());
    const [since, live, replayed] = [plain.cursor, [] as any[], [] as any[]];
    await client.subscribe('@inbox', (it) => live.push(it)).ready();

    const form = { fields: [{ name: 'ok', type: 'yesno' }] };
    const variants = [
      {},
      { message: 'null', priority: 'high', source: 'info', data: { sender: null, data: {} } },
      { url: '/a', actions: [{ label: 'Go', url: '/b' }], form, dismissible: false },
      { channel: undefined, recipient: listener.id, tags: ['é'] },
    ];
    await org.admin.publishMany(12, (index) => variants[index % 4]);
    await key.publishMany(3);
    await hub.database.query(
      `INSERT INTO rowcast_publish (org, channel, title) VALUES ('${org.slug}', 'general', 'a'), ('${org.slug}', 'general', 'b')`,
    );
    await plain.hears(await org.admin.publish());
    client.subscribe('@inbox', { since, onNotification: (it) => replayed.push(it) });

    await expect.poll(() => [live.length, replayed.length]).toEqual([18, 18]);
    expect(live).toStrictEqual(plain.notifications);
    expect(replayed).toStrictEqual(plain.notifications);
    await plain.close();
  },
);
