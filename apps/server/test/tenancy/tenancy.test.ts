import { beforeAll, describe, expect, test } from 'vitest';
import { connectAll, hears, onEach, socketIo, stomp } from '../compat/clients.js';
import type { Api } from '#testing/api';
import { type Org, useHub } from '#testing/hub';
import { type Foreign, PROBES, SHARED } from './probes.js';

const hub = useHub({ replicas: 2 });

async function furnish(org: Org, word: string, password: string) {
  const user = await org.user('member', { ...SHARED, username: `${word} name`, password });
  const key = await org.key('admin');
  await org.privateChannel('vault', user, key);
  const content = { title: `${word} title`, tags: ['inbound'], source: 'gate' };
  await key.publish({ channel: 'vault', ...content });
  return {
    user,
    key,
    hook: (await key.must('POST', '/api/hooks', { name: `${word} hook`, channel: 'dock' })).data,
    open: await key.publish({ channel: 'dock', ...content }),
    direct: await key.publish({ recipient: SHARED.email, ...content }),
    form: await key.publish({
      channel: 'dock',
      ...content,
      form: { fields: [{ name: 'approve', type: 'yesno' }] },
    }),
  };
}

// An operator runs the deployment, but reads no more of another org than anyone else.
describe.each(['an admin of another org', 'an operator'])('%s', (who) => {
  let theirOrg: Org;
  let myOrg: Org;
  let theirs: Foreign;
  let mine: Awaited<ReturnType<typeof furnish>>;
  let start: string;

  beforeAll(async () => {
    theirOrg = await hub.org();
    start = (await theirOrg.admin.publish({ channel: 'only-theirs', title: 'secret' })).cursor;
    await theirOrg.admin.publish({ channel: 'yard', title: 'secret' });
    theirs = await furnish(theirOrg, 'secret 秘', 'their password');
    myOrg = who === 'an operator' ? hub.defaultOrg : await hub.org();
    mine = await furnish(myOrg, 'plain', 'my own password');
  });

  /** All that the other org can see of itself. Socket counts arrive late, so they are left out. */
  async function theirView() {
    const read = async (api: Api, path: string) => (await api.must('GET', path)).data;
    const adminPaths = [
      'notifications?scope=org',
      'channels?scope=org',
      'channels/vault/members',
      'users',
      'keys',
      'hooks',
    ];
    const { delivered, read: readBy } = await read(
      theirs.key,
      `/api/notifications/${theirs.open.id}/delivery`,
    );
    return Promise.all([
      { delivered, readBy },
      // A wrong password for one of their users is rightly in their log.
      (await read(theirs.key, '/api/audit')).filter(({ action }) => action !== 'auth.login_failed'),
      ...adminPaths.map((path) => read(theirs.key, `/api/${path}`)),
      ...['inbox?state=all', 'inbox/count', 'inbox/preferences'].map((path) =>
        read(theirs.user, `/api/${path}`),
      ),
    ]);
  }

  function expectNothingOfTheirs(seen: unknown, asked: unknown = '') {
    const ids = [
      theirs.user,
      theirs.key,
      theirs.open,
      theirs.direct,
      theirs.form,
      theirOrg.admin,
    ].map(({ id }) => id);
    const unknown = ['secret', 'only-theirs', `"org":"${theirOrg.slug}"`, ...ids].filter(
      (it) => !JSON.stringify(asked).includes(it),
    );
    for (const text of unknown) expect(JSON.stringify(seen)).not.toContain(text);
  }

  test('sees and changes nothing of theirs on any route', async () => {
    const listener = await theirs.user.on(hub.replicas[1]).socket({ channel: '*' });
    const before = await theirView();
    for (const [route, probe] of Object.entries(PROBES)) {
      if (typeof probe === 'string') continue;
      for (const [status, path, body] of probe(theirs, mine.key.id)) {
        const response = await mine.key.request(route.split(' ')[0], path, body);
        expect({ route, path, status: response.status }).toEqual({ route, path, status });
        expectNothingOfTheirs(response.body, body);
      }
    }
    expect(await theirView()).toEqual(before);

    // The private "yard" that was just made is not their "yard".
    await listener.hears(await theirs.user.publish({ channel: 'yard', title: 'secret' }));
    const types = listener.frames.map(({ type }) => type).filter((type) => type !== 'position');
    expect(types).toEqual(['connected', 'subscribed', 'pong', 'notification']);
  });

  test('has guests who see and hear nothing of theirs', async () => {
    const guest = await myOrg.user('guest');
    for (const channel of ['dock', 'vault'])
      await mine.key.must('PUT', `/api/channels/${channel}/members/${guest.id}`);
    const clients = await connectAll(guest.on(hub.replicas[1]));
    const listeners = [
      await guest.socket({ channel: '*', since: start }),
      await guest.stream(`since=${start}`),
    ];
    await theirs.key.publish({ channel: 'dock', title: 'secret' });
    const last = await mine.key.publish({ recipient: guest.id });
    expect(await clients.idsThrough(last)).toEqual(onEach(last));
    for (const listener of listeners) {
      await listener.hears(last);
      expectNothingOfTheirs(listener.frames.filter(({ type }) => type !== 'subscribed'));
    }

    const before = await theirView();
    for (const [route, probe] of Object.entries(PROBES)) {
      // Those would end the guest's session.
      if (typeof probe === 'string' || /auth\/(logout|refresh)/.test(route)) continue;
      for (const [status, path, body] of probe(theirs, guest.id)) {
        const response = await guest.request(route.split(' ')[0], path, body);
        expect([status, 403], `${route} at ${path}`).toContain(response.status);
        expectNothingOfTheirs(response.body, body);
      }
    }
    expect(await theirView()).toEqual(before);
  });

  test('hears nothing of theirs, live or replayed from their cursor', async () => {
    const api = mine.user.on(hub.replicas[1]);
    const listeners = [
      await api.socket({ channels: ['dock', 'vault', 'only-theirs'], inbox: true, since: start }),
      await api.socket({ channel: '*', since: start }),
      await api.stream(`channel=dock&channel=vault&inbox=true&since=${start}`),
      await api.stream(`since=${start}`),
    ];
    for (const listener of listeners) await listener.next('subscribed');

    await theirs.key.publish({ channel: 'dock', title: 'secret', transient: true });
    await theirs.key.publish({ recipient: SHARED.externalId, title: 'secret' });
    await theirs.key.must('POST', '/api/notify', { channel: 'dock', payload: 'secret' });
    await theirs.key.must('PATCH', `/api/notifications/${theirs.open.id}`, { message: 'secret' });
    await theirs.user.must('POST', `/api/inbox/${theirs.open.id}/read`);
    const last = await mine.key.publish({ channel: 'dock' });

    for (const listener of listeners) {
      await listener.hears(last);
      expectNothingOfTheirs(listener.frames.filter(({ type }) => type !== 'subscribed'));
    }
  });

  test('hears nothing of theirs in any dialect', async () => {
    const clients = await connectAll(mine.user.on(hub.replicas[1]));
    await theirs.key.publish({ channel: 'dock', title: 'secret' });
    await theirs.key.publish({ recipient: SHARED.email, title: 'secret' });
    const last = await mine.key.publish({ recipient: SHARED.email });
    expect(await clients.idsThrough(last)).toEqual(onEach(last));
  });

  test('replays nothing of theirs on Socket.IO, and reaches nothing of theirs by STOMP', async () => {
    const before = await theirView();
    const resumed = await socketIo(mine.user, { auth: { token: mine.user.token, since: start } });
    const sender = await stomp(mine.user);
    await sender.send('/app/enviar/notificacion', { asunto: 'mine', destinatario: SHARED.email });
    void sender.send('/app/enviar/evento', { asunto: 'mine', destinatario: theirs.user.id });
    await sender.closed;
    await hears(resumed, await mine.key.publish({ channel: 'dock' }));

    expect(sender.errors.map(({ headers }) => headers.code)).toEqual(['invalid']);
    expect(resumed.ids()).toContain(mine.open.id);
    expectNothingOfTheirs(resumed.named('notification'));
    expect(await theirView()).toEqual(before);
  });

  test('reaches nothing of theirs through a socket', async () => {
    const before = await theirView();
    const socket = await mine.user.socket({ channel: 'dock' });
    socket.send({ type: 'ack', ids: [theirs.direct.id, theirs.open.id, theirs.form.id] });
    socket.send({ type: 'publish', data: { recipient: theirs.user.id, title: 'mine' } });
    socket.send({ type: 'auth', token: theirs.user.token });
    socket.send({ type: 'publish', data: { channel: 'dock', title: 'mine' } });
    await socket.next('published');
    expect(socket.ofType('error').map(({ code }) => code)).toEqual(['invalid', 'forbidden']);
    expect(await theirView()).toEqual(before);
  });

  test('does not share their idempotency keys', async () => {
    const publish = (api: Api, title: string) =>
      api.post('/api/notifications', { channel: 'dock', title }, { 'idempotency-key': 'same' });
    await publish(theirs.key, 'secret');
    expect((await publish(mine.key, 'mine')).data.title).toBe('mine');
  });
});

test('every route of the OpenAPI document has a probe', async () => {
  const { paths } = (await hub.anonymous.get('/api/openapi.json')).body;
  const routes = Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item as object).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(Object.keys(PROBES).sort()).toEqual(routes.sort());
});
