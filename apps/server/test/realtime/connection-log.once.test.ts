import { expect, test } from 'vitest';
import { joystick, klaxon, socketIo, stomp } from '../compat/clients.js';
import { connect, PG_ENV } from '../pgwire/clients.js';
import { useHub } from '#testing/hub';

const hub = useHub({ env: { ...PG_ENV, LOG_LEVEL: 'debug' } });

test('each transport logs its connections opening and closing, with who and why', async () => {
  const org = await hub.org();
  const user = await org.user();
  const [replica] = hub.replicas;
  const logged = (msg: string) =>
    replica.logs.filter((it) => it.msg === msg && it.account === user.id);
  const socket = await user.socket();
  socket.send({ type: 'auth', token: user.token });
  await socket.settle();
  await socket.close();
  await expect.poll(() => logged('connection closed')).toHaveLength(1);

  const openers = [
    klaxon,
    joystick,
    socketIo,
    stomp,
    () => user.stream(),
    () => connect(replica, user),
  ];
  for (const open of openers) await open(user);
  await expect.poll(() => logged('connection opened')).toHaveLength(7);
  await org.admin.must('DELETE', `/api/users/${user.id}`);
  await expect.poll(() => logged('connection closed')).toHaveLength(7);

  const closed = Object.fromEntries(logged('connection closed').map((it) => [it.transport, it]));
  expect(Object.keys(closed).sort().join(' ')).toBe(
    'joystick klaxon postgres socket.io sse stomp websocket',
  );
  for (const { transport, connection, level } of logged('connection opened')) {
    expect(closed[transport]).toMatchObject({ connection, org: org.slug, ms: expect.any(Number) });
    expect([level, closed[transport].reason]).toEqual([
      'debug',
      transport === 'websocket' ? undefined : 'The user of this token was removed.',
    ]);
  }
  expect(replica.output).not.toContain(user.token);
});
