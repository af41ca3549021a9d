import { once } from 'node:events';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';

// The second replica has little patience, and serves only the tests that are about that.
const hub = useHub({
  replicas: [
    { MAX_SUBSCRIPTIONS: '3' },
    { AUTH_TIMEOUT_MS: '2000', HEARTBEAT_MS: '700', MAX_FRAMES_PER_SECOND: '20' },
  ],
});
const impatient = () => hub.replicas[1];
const open = (headers = {}, options = {}) => Socket.open(`${hub.url}/ws`, headers, options);

test('a header, a cookie or an `auth` frame authenticates, and frames may follow at once', async () => {
  const { token, headers } = hub.operator;
  const sockets = [
    await open(headers),
    await open({ cookie: `a=b; jwtToken=${token}` }),
    await open(),
  ];
  sockets[2].send({ type: 'auth', token });
  for (const socket of sockets) socket.send({ type: 'subscribe', channel: ' Dock-4 ' });
  for (const socket of sockets) {
    await socket.next('subscribed');
    expect(socket.frames.slice(0, 2)).toEqual([
      { type: 'connected', clientId: expect.any(String) },
      { type: 'subscribed', channel: 'dock-4', cursor: expect.any(String) },
    ]);
  }
});

test('a missing or bad credential closes with 4401, and a token in the URL is none', async () => {
  const inUrl = await Socket.open(`${impatient().url}/ws?token=${hub.operator.token}`);
  const sockets = [
    inUrl,
    await open({ authorization: 'Bearer wrong' }),
    await open({ cookie: 'jwtToken=wrong' }),
  ];
  for (const frame of [{ type: 'auth', token: 'wrong' }, { type: 'subscribe_all' }]) {
    sockets.push(await open());
    sockets.at(-1)!.send(frame);
  }
  for (const socket of sockets) {
    expect((await socket.closed).code).toBe(4401);
    expect(socket.ofType('connected')).toEqual([]);
  }
});

test('nothing flows before a subscription or after its end', async () => {
  const { admin } = await hub.org();
  const socket = await admin.socket();
  await admin.publish({ channel: 'a', title: 'too early' });
  await admin.publish({ recipient: admin.id, title: 'too early' });
  await socket.subscribe({ channels: ['a', 'b'] });
  await socket.hears(await admin.publish({ channel: 'a', title: 'heard' }));
  socket.send({ type: 'unsubscribe', channel: 'A' });
  expect(await socket.next('unsubscribed')).toEqual({ type: 'unsubscribed', channel: 'a' });
  await admin.publish({ channel: 'a', title: 'too late' });
  socket.send({ type: 'unsubscribe', channel: '*' });
  await socket.next('unsubscribed');
  await admin.publish({ channel: 'b', title: 'too late' });
  await socket.subscribe({ channel: 'c' });
  await socket.hears(await admin.publish({ channel: 'c', title: 'last' }));
  expect(socket.titles).toEqual(['heard', 'last']);
});

test('a forbidden, malformed or surplus channel is refused alone', async () => {
  const org = await hub.org();
  await org.privateChannel('vault');
  const socket = await (await org.user()).socket();
  const replies = await socket.subscribe({
    channels: ['a', 'vault', 'é'.repeat(32), '', 'a\0', 'b', 'c', 'd'],
  });
  expect(replies.map(({ type, message }) => message ?? type)).toEqual([
    'subscribed',
    'The channel "vault" is private.',
    'channel must be 1 to 63 bytes long.',
    'channel must be 1 to 63 bytes long.',
    'channel must not contain the NUL character.',
    'subscribed',
    'subscribed',
    'A connection may have at most 3 subscriptions.',
  ]);
  expect(replies[1]).toMatchObject({ type: 'error', code: 'forbidden', channel: 'vault' });
  await org.admin.publish({ channel: 'vault' });
  await socket.hears(await org.admin.publish({ channel: 'c', title: 'allowed' }));
  expect(socket.titles).toEqual(['allowed']);
});

test('publishes on a socket are answered by `ref`, and keep their order', async () => {
  const org = await hub.org();
  const user = await org.user();
  const socket = await user.socket({ channel: '*' });
  const titles = Array.from({ length: 400 }, (_, index) => String(index));
  for (const title of titles) {
    // The first one must look its recipient up, which must not let the others overtake it.
    const audience = title === '0' ? { recipient: user.account.email } : { channel: 'general' };
    socket.send({ type: 'publish', ref: title, data: { ...audience, title } });
  }
  const last = await socket.next((frame) => frame.ref === '399');
  expect(await socket.hears(last.data)).toEqual({
    type: 'notification',
    data: last.data,
    cursor: last.cursor,
  });
  expect(socket.titles).toEqual(titles);
  expect(socket.ofType('published').map(({ ref }) => ref)).toEqual(titles);
});

test('a publish that is sent again with its idempotency key is stored once', async () => {
  const { admin } = await hub.org();
  const socket = await admin.socket();
  const frame = {
    type: 'publish',
    idempotencyKey: 'once',
    data: { channel: 'general', title: 'Hello' },
  };
  socket.send(frame);
  socket.send(frame);
  expect(await socket.next('published')).toEqual(await socket.next('published'));
  expect((await admin.get('/api/notifications')).data).toHaveLength(1);
});

test.each([
  ['{"type":', /not valid JSON/],
  ['[]', /"type" is one of: .*subscribe/],
  ['null', /"type" is one of/],
  ['{"type":"subscribbe"}', /"type" is one of/],
  ['{"type":"subscribe"}', /channel or channels or inbox is required/],
  ['{"type":"subscribe","chanel":"a"}', /chanel is not a known field/],
  ['{"type":"publish","ref":7,"data":{"channel":"a"}}', /title is required/],
  ['{"type":"ack","ids":[]}', /ids must not be empty/],
])('the bad frame %s is answered, and the connection stays open', async (frame, message) => {
  const socket = await hub.operator.socket();
  socket.send(frame);
  const error = await socket.next('error');
  expect(error).toMatchObject({ code: 'invalid', message: expect.stringMatching(message) });
  expect(error.ref).toBe(JSON.parse(frame.includes('ref') ? frame : '{}').ref);
  await socket.settle();
});

test('no frame, however odd, ends the connection or is an internal error', async () => {
  const socket = await (await hub.org()).admin.socket();
  const type = fc.constantFrom(
    'subscribe',
    'subscribe_all',
    'unsubscribe',
    'publish',
    'ack',
    'ping',
  );
  const value = fc.jsonValue({ maxDepth: 2, stringUnit: 'binary' });
  const fields = {
    channel: value,
    channels: value,
    since: value,
    inbox: value,
    data: value,
    ids: value,
    ref: value,
  };
  const frames = fc.oneof(
    value,
    fc.record({ type, ...fields }, { requiredKeys: ['type'] }),
    fc
      .tuple(type, fc.constantFrom(...Object.keys(fields)), value)
      .map(([type, name, it]) => ({ type, [name]: it })),
  );
  for (const frame of fc.sample(frames, { seed: 7, numRuns: 500 }))
    socket.send(JSON.stringify(frame));
  socket.ws.send(Buffer.from([0xff, 0xc3, 0x28]));
  socket.send({ type: 'subscribe_all', ref: 'end' });
  await socket.next((frame) => frame.ref === 'end');
  expect(new Set(socket.ofType('error').map(({ code }) => code))).toEqual(new Set(['invalid']));
});

test('an oversized frame closes with 1009, and a flood with 4429', async () => {
  const large = await hub.operator.socket();
  large.send({ type: 'ping', ref: 'x'.repeat(65_536) });
  expect((await large.closed).code).toBe(1009);

  const flood = await hub.operator.on(impatient()).socket();
  for (let index = 0; index < 200; index++) flood.send({ type: 'ping' });
  expect(await flood.closed).toEqual({
    code: 4429,
    reason: 'At most 20 frames a second are allowed.',
  });
});

test.each([0, 126, 16_000])(
  'a message of %i control characters is framed whole',
  async (length) => {
    const { admin } = await hub.org();
    const socket = await admin.socket({ channel: 'general' });
    const message = '\u0001'.repeat(length);
    await admin.must('POST', '/api/notify', { channel: 'general' });
    expect((await socket.hears(await admin.publish({ message }))).data.message).toBe(message);
    expect(socket.ofType('notify')).toMatchObject([{ payload: '' }]);
  },
);

test('the hub pings, answers pings, and closes only a peer that has gone silent', async () => {
  const url = `${impatient().url}/ws`;
  const alive = await Socket.open(url, hub.operator.headers);
  const dead = await Socket.open(url, hub.operator.headers, { autoPong: false });
  await once(alive.ws, 'ping');
  alive.ws.ping('marco');
  expect(String((await once(alive.ws, 'pong'))[0])).toBe('marco');
  expect((await dead.closed).code).toBe(1006);
  await alive.settle();
});

test('an upgrade on an unknown path is closed', async () => {
  await expect(Socket.open(`${hub.url}/nowhere`)).rejects.toThrow(
    /hang up|Unexpected server response|ECONNRESET/,
  );
});
