// What a release is made to store, through its own API. A new kind of row gets a step here.
import { Caller } from './caller.js';

export const PASSWORD = 'correct horse battery';

const FORM = {
  fields: [
    { name: 'approve', type: 'yesno', label: 'Approve it?', required: true },
    { name: 'hours', type: 'number', min: 1, max: 4 },
    { name: 'docks', type: 'multiselect', options: ['4', '5'] },
  ],
};

export async function signIn(url, login) {
  const { token, user } = await new Caller(url).must('POST', '/api/auth/login', login);
  return new Caller(url, token, user.id);
}

async function addKey(admin, name, role) {
  const { key, id } = await admin.must('POST', '/api/keys', { name, role });
  return new Caller(admin.url, key, id);
}

/** Two orgs with users and keys, and a credential that has ended in each way that one can. */
export async function addAccounts(url) {
  const logins = {
    admin: { email: 'admin@example.com', password: PASSWORD, org: 'default' },
    member: { email: 'zoë@example.com', password: PASSWORD },
    viewer: { email: 'viewer@example.com', password: PASSWORD },
    acme: { email: 'admin@acme.example.com', password: PASSWORD, org: 'acme' },
  };
  const admin = await signIn(url, logins.admin);
  const addUser = async (login, fields) => {
    await admin.must('POST', '/api/users', { ...login, ...fields });
    return signIn(url, login);
  };
  const member = await addUser(logins.member, { username: 'Zoë Işık', externalId: 'E-7' });
  const oldPassword = await addUser({ ...logins.viewer, password: 'an earlier password' });
  await admin.must('PATCH', `/api/users/${oldPassword.id}`, { password: PASSWORD, role: 'viewer' });
  const viewer = await signIn(url, logins.viewer);
  const deletedUser = await addUser({ email: 'left@example.com', password: PASSWORD });
  await deletedUser.must('POST', '/api/notifications', { channel: 'general', title: 'Goodbye' });
  await admin.must('DELETE', `/api/users/${deletedUser.id}`);
  const signedOut = await signIn(url, logins.member);
  await signedOut.must('POST', '/api/auth/logout');
  await new Caller(url).request('POST', '/api/auth/login', { ...logins.member, password: 'wrong' });
  await admin.must('POST', '/api/auth/token', { user: 'E-7' });

  const key = await addKey(admin, 'Scanner', 'member');
  const deletedKey = await addKey(admin, 'Old scanner', 'admin');
  await admin.must('DELETE', `/api/keys/${deletedKey.id}`);

  const { org: slug, ...acmeAdmin } = logins.acme;
  await admin.must('POST', '/api/orgs', { slug, name: 'Acme', admin: acmeAdmin });
  const acme = await signIn(url, logins.acme);
  const acmeKey = await addKey(acme, 'Billing', 'member');
  return {
    logins,
    callers: { admin, member, viewer, key, acme, acmeKey },
    ended: { oldPassword, deletedUser, signedOut, deletedKey },
  };
}

/** Two users of the identity provider, of whom one is then deleted. */
export async function addIdentities({ admin }, provider) {
  const iat = Math.floor(Date.now() / 1000) - 600;
  const add = async (name, oid) => {
    const claims = { iat, oid, name, upn: `${name}@example.com`, roles: ['Rowcast.Member'] };
    const user = new Caller(admin.url, await provider.token(claims));
    return { claims, id: (await user.must('GET', '/api/auth/me')).id };
  };
  const kept = await add('planner', '0b9e6c52-41d7-4f3a-8c26-d1a7e5f09b34');
  const deleted = await add('temp', 'e4a81d07-96bc-42f5-b3d0-7c5f2a6e8d19');
  await admin.must('DELETE', `/api/users/${deleted.id}`);
  return { kept, deleted };
}

export async function addChannels({ admin, member, viewer, key, acme }) {
  await admin.must('POST', '/api/channels', { name: 'board', visibility: 'private' });
  for (const { id } of [member, key, viewer]) {
    await admin.must('PUT', `/api/channels/board/members/${id}`);
  }
  await admin.must('DELETE', `/api/channels/board/members/${viewer.id}`);
  await member.must('POST', '/api/channels', { name: 'склад' });
  await admin.must('PATCH', '/api/channels/склад', { description: 'Главный склад' });
  await acme.must('POST', '/api/channels', { name: 'board' });
}

/** Gives the notifications of the org `default` by name. */
export async function addNotifications({ admin, member, viewer, key, acmeKey }) {
  const publish = (caller, title, fields) =>
    caller.must('POST', '/api/notifications', {
      ...(!fields?.recipient && { channel: 'general' }),
      title,
      ...fields,
    });
  const change = (caller, { id }, body) => caller.must('PATCH', `/api/notifications/${id}`, body);
  const bulk = (caller, body) => caller.must('POST', '/api/inbox/bulk', body);

  const full = await publish(key, 'Truck 7 is late', {
    channel: 'dock-4',
    message: `It's "stuck" at C:\\gate; 100% sure?\n\tSecond line`,
    priority: 'high',
    type: 'warning',
    source: 'gate-2',
    tags: ['inbound', 'größe'],
    data: { truck: 7, load: { tons: 1.5, items: ['a', null, true], id: 9007199254740991 } },
  });
  await bulk(admin, { action: 'archive', all: true });
  await bulk(key, { action: 'dismiss', all: true });
  const sent = {
    full,
    private: await publish(admin, 'Merger talks', { channel: 'board', type: 'success' }),
    direct: await publish(admin, 'Your shift moved', { recipient: 'E-7' }),
    sticky: await publish(key, 'Fire drill', { priority: 'critical', dismissible: false }),
    answered: await publish(admin, 'Overtime at dock 4', { form: FORM }),
    unanswered: await publish(member, 'Weekend shift', { recipient: viewer.id, form: FORM }),
    edited: await publish(key, 'Forklift idle', { priority: 'low', tags: ['draft'] }),
    withdrawn: await publish(key, 'False alarm', { type: 'error' }),
    cyrillic: await publish(member, 'Грузовик опаздывает', { channel: 'склад' }),
    chinese: await publish(member, '卡车晚点了 🚚', { channel: 'dock-4', priority: 'low' }),
    arabic: await publish(member, 'الشاحنة متأخرة', { message: 'İstanbul, Ελλάδα, ट्रक' }),
  };
  await publish(key, 'Typing', { transient: true });
  await publish(acmeKey, 'Truck invoice', { channel: 'board', tags: ['inbound'] });

  const values = { approve: true, hours: 2.5, docks: ['4'] };
  await viewer.must('POST', `/api/notifications/${sent.answered.id}/answer`, { values });
  await change(key, sent.edited, { title: 'Crane idle', priority: 'high', tags: ['final'] });
  await change(admin, sent.withdrawn, { status: 'withdrawn' });

  const act = (caller, { id }, action) => caller.must('POST', `/api/inbox/${id}/${action}`);
  await act(member, sent.full, 'read');
  await act(member, sent.direct, 'ack');
  await act(member, sent.private, 'archive');
  await act(member, sent.arabic, 'dismiss');
  await bulk(member, { action: 'archive', ids: [sent.edited.id, sent.answered.id] });
  await act(member, sent.edited, 'restore');
  await bulk(viewer, { action: 'read', all: true });
  await act(viewer, sent.sticky, 'unread');
  await act(admin, sent.full, 'restore');
  await member.must('PUT', '/api/inbox/preferences', {
    channels: [
      { channel: 'склад', muted: true },
      { channel: 'dock-4', minPriority: 'high' },
    ],
  });
  await key.must('POST', '/api/notify', { channel: 'general', payload: 'bare ✓' });
  return sent;
}

/** Requests with an idempotency key, to be repeated after an upgrade. */
export const IDEMPOTENT = [
  { path: '/api/notifications', key: 'once', body: { channel: 'general', title: 'Only once' } },
  {
    path: '/api/notifications/batch',
    key: 'batch',
    body: { notifications: ['First', 'Second'].map((title) => ({ channel: 'yard', title })) },
  },
];

/** What an application writes while no hub runs, so that it is also in no search index yet. */
export const PLAIN_SQL = [
  `INSERT INTO orders VALUES (1, 'new', 'secret')`,
  `UPDATE orders SET state = 'late'`,
  `INSERT INTO rowcast_publish (channel, title, priority, tags, data)
    VALUES ('dock-4', 'Unindexed truck', 'high', '["sql"]', '{"n": 1}')`,
  `INSERT INTO rowcast_publish (recipient, title) VALUES ('E-7', 'Unindexed грузовик')`,
  `INSERT INTO rowcast_notify (channel, payload) VALUES ('shipping', 'missed 1')`,
  `INSERT INTO rowcast_notify (channel, payload) VALUES ('shipping', 'missed 2')`,
  `INSERT INTO rowcast_notify (channel, payload) VALUES ('general', 'last')`,
  `INSERT INTO rowcast_notify (org, channel, payload) VALUES ('acme', 'general', 'last')`,
];

/** The reads whose responses are kept, as [caller, path]. None depends on the date. */
export function readsOf(callers, sent) {
  const each = (names, paths) => names.flatMap((name) => paths.map((path) => [name, path]));
  const history = (...queries) => queries.map((query) => `/api/notifications?${query}`);
  const states = ['unread', 'read', 'undelivered', 'dismissed', 'archived'];
  const words = ['unindexed', 'truck', 'ГРУЗОВИК', '卡车', '🚚', 'الشاحنة', 'cran*', 'größe'];
  const one = ({ id }) => `/api/notifications/${id}`;
  return [
    ...each(Object.keys(callers), ['/api/auth/me', '/api/channels', '/api/inbox/count']),
    ...each(['admin', 'acme'], ['/api/users', '/api/keys', '/api/audit?limit=100']),
    ...each(['admin', 'acme'], history('scope=org', 'scope=org&q=truck')),
    ...each(['admin'], ['/api/orgs', '/api/channels/board/members', '/api/inbox']),
    ...each(['admin'], [`${one(sent.full)}/delivery`, `${one(sent.direct)}/delivery`]),
    ...each(['member'], ['/api/inbox/preferences', '/api/inbox?state=all', one(sent.direct)]),
    ...states.map((state) => ['member', `/api/inbox?state=${state}`]),
    ...each(['member'], history(...words.map((word) => `q=${word}`))),
    ...each(['member'], history('tag=inbound', 'tag=final', 'source=gate-2', 'channel=склад')),
    ...each(['member'], history('status=answered,withdrawn', 'priority=critical', 'type=error')),
    ...each(['member'], history('sent=true', 'limit=2')),
    ...each(['viewer'], ['/api/inbox', one(sent.private), one(sent.direct)]),
    ...each(['key'], ['/api/inbox?state=dismissed']),
    ...each(['acme'], [one(sent.full)]),
  ];
}
