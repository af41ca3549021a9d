import type { Api } from '#testing/api';

/** What the other org has. Both orgs use the same channel names, emails and external ids. */
export interface Foreign {
  user: Api;
  key: Api;
  open: { id: string };
  direct: { id: string };
  form: { id: string };
  hook: { id: string };
}

export type Attempt = [status: number, path: string, body?: unknown];

/** Requests that an admin of one org makes with what it knows of another, and the status each gets. */
export type Probe = (theirs: Foreign, myId: string) => Attempt[];

export const SHARED = { email: 'dispatcher@example.com', externalId: '1042' };

const eachNotification =
  (path: (id: string) => string, body?: unknown): Probe =>
  ({ open, direct, form }) =>
    [open, direct, form].map(({ id }) => [404, path(id), body]);

const reads =
  (...paths: string[]): Probe =>
  () =>
    paths.map((path) => [200, path]);

const RECORDS = '/api/collections/notifications/records';

const OUTBOX_TEST = 'is probed in outbox/destinations.test.ts, since it needs a receiver';

const FILTERS = [
  '',
  'channel=dock',
  'channel=vault',
  'q=secret',
  'q=秘',
  'tag=inbound',
  'source=gate',
  'from=2020-01-01',
];

/** A probe for every route of the OpenAPI document; or, as text, why the route has no org to cross. */
export const PROBES: Record<string, Probe | string> = {
  'GET /health': 'public, and holds no data',
  'GET /api/health': 'public, and holds no data',
  'GET /ready': 'public, and holds no data',
  'GET /api/auth/config': 'public, and the same for every org',
  'GET /metrics': 'for operators, and has no label for an org',
  'GET /api/orgs': 'for operators, who run every org',
  'POST /api/orgs': 'for operators, who run every org',
  'DELETE /api/orgs/{slug}': 'for operators, who run every org',
  'POST /hooks/{secret}': 'its secret decides the org and the channel',
  'PUT /hooks/{secret}': 'its secret decides the org and the channel',
  'GET /api/stream': 'has a test of its own, since it never ends',

  'POST /api/auth/login': ({ user }) => [
    [
      401,
      '/api/auth/login',
      { email: SHARED.email, password: 'my own password', org: user.account.org },
    ],
  ],
  'POST /api/auth/register': ({ user }) => [
    [
      400,
      '/api/auth/register',
      { email: 'new@example.com', password: 'long enough', org: user.account.org },
    ],
  ],
  'POST /api/auth/logout': () => [[400, '/api/auth/logout']],
  'POST /api/auth/refresh': () => [[400, '/api/auth/refresh']],
  'POST /api/auth/password': () => [
    [400, '/api/auth/password', { currentPassword: 'their password', newPassword: 'long enough' }],
  ],
  'POST /api/auth/token': ({ user }) => [
    [404, '/api/auth/token', { user: user.id }],
    [201, '/api/auth/token', { user: SHARED.email }],
    [201, '/api/auth/token', { user: SHARED.externalId }],
  ],
  'GET /api/auth/me': reads('/api/auth/me'),

  'GET /api/users': reads('/api/users', '/api/users?q=dispatcher'),
  'POST /api/users': ({ user }) => [
    [400, '/api/users', { email: 'new@example.com', org: user.account.org }],
  ],
  'PUT /api/users/external/{externalId}': ({ user }) => [
    [200, `/api/users/external/${SHARED.externalId}`, { username: 'renamed' }],
    [400, '/api/users/external/7', { org: user.account.org }],
  ],
  'GET /api/users/{id}': ({ user }) => [[404, `/api/users/${user.id}`]],
  'PATCH /api/users/{id}': ({ user }) => [
    [404, `/api/users/${user.id}`, { password: 'taken over' }],
  ],
  'DELETE /api/users/{id}': ({ user }) => [[404, `/api/users/${user.id}`]],
  'GET /api/keys': reads('/api/keys'),
  'POST /api/keys': () => [[201, '/api/keys', { name: 'member key' }]],
  'DELETE /api/keys/{id}': ({ key }) => [[404, `/api/keys/${key.id}`]],
  'GET /api/hooks': reads('/api/hooks'),
  'POST /api/hooks': () => [[201, '/api/hooks', { name: 'mine', channel: 'dock' }]],
  'DELETE /api/hooks/{id}': ({ hook }) => [[404, `/api/hooks/${hook.id}`]],
  'GET /api/ops/online': reads('/api/ops/online'),
  'GET /api/ops/replicas': reads('/api/ops/replicas'),
  'GET /api/ops/traffic': reads('/api/ops/traffic'),
  'GET /api/watches': reads('/api/watches'),
  'GET /api/audit': reads('/api/audit'),

  'GET /api/destinations': reads('/api/destinations'),
  'POST /api/destinations': OUTBOX_TEST,
  'GET /api/destinations/{id}': OUTBOX_TEST,
  'PATCH /api/destinations/{id}': OUTBOX_TEST,
  'DELETE /api/destinations/{id}': OUTBOX_TEST,
  'POST /api/destinations/{id}/test': OUTBOX_TEST,
  'POST /api/destinations/{id}/rotate': OUTBOX_TEST,
  'GET /api/outbox': ({ open }) => [[200, `/api/outbox?notification=${open.id}`]],
  'POST /api/outbox/{id}/retry': OUTBOX_TEST,

  'GET /api/channels': reads('/api/channels', '/api/channels?scope=org'),
  'POST /api/channels': () => [[201, '/api/channels', { name: 'yard', visibility: 'private' }]],
  'DELETE /api/channels/{name}': () => [[404, '/api/channels/only-theirs']],
  'PATCH /api/channels/{name}': () => [
    [404, '/api/channels/only-theirs', { visibility: 'private' }],
    [200, '/api/channels/dock', { visibility: 'private' }],
    [200, '/api/channels/dock', { visibility: 'open', description: 'changed' }],
  ],
  'GET /api/channels/{name}/members': () => [
    [404, '/api/channels/only-theirs/members'],
    [200, '/api/channels/vault/members'],
  ],
  'PUT /api/channels/{name}/members/{userId}': ({ user, key }) => [
    [404, `/api/channels/vault/members/${user.id}`],
    [404, `/api/channels/vault/members/${key.id}`],
  ],
  'DELETE /api/channels/{name}/members/{userId}': ({ user }) => [
    [404, `/api/channels/vault/members/${user.id}`],
  ],

  'POST /api/notifications': ({ user }) => [
    [201, '/api/notifications', { channel: 'dock', title: 'mine' }],
    [201, '/api/notifications', { recipient: SHARED.email, title: 'mine', transient: true }],
    [400, '/api/notifications', { recipient: user.id, title: 'mine' }],
    [400, '/api/notifications', { channel: 'dock', title: 'mine', org: user.account.org }],
  ],
  'POST /api/notifications/batch': ({ user }) => [
    [
      201,
      '/api/notifications/batch',
      { notifications: [{ recipient: SHARED.externalId, title: 'mine' }] },
    ],
    [400, '/api/notifications/batch', { notifications: [{ recipient: user.id, title: 'mine' }] }],
  ],
  'POST /api/notify': () => [[201, '/api/notify', { channel: 'dock', payload: 'mine' }]],
  'GET /api/notifications': reads(
    ...FILTERS.flatMap((filter) => [
      `/api/notifications?${filter}`,
      `/api/notifications?scope=org&${filter}`,
    ]),
  ),
  'GET /api/notifications/{id}': eachNotification((id) => `/api/notifications/${id}`),
  'DELETE /api/notifications/{id}': eachNotification((id) => `/api/notifications/${id}`),
  'PATCH /api/notifications/{id}': eachNotification((id) => `/api/notifications/${id}`, {
    status: 'withdrawn',
  }),
  'POST /api/notifications/{id}/answer': eachNotification(
    (id) => `/api/notifications/${id}/answer`,
    {
      values: { approve: true },
    },
  ),
  'GET /api/scheduled': reads('/api/scheduled', '/api/scheduled?scope=mine'),
  'GET /api/notifications/{id}/readers': eachNotification(
    (id) => `/api/notifications/${id}/readers`,
  ),
  'GET /api/notifications/{id}/delivery': eachNotification(
    (id) => `/api/notifications/${id}/delivery`,
  ),

  'GET /api/inbox': reads(...FILTERS.map((filter) => `/api/inbox?state=all&${filter}`)),
  'GET /api/inbox/count': reads('/api/inbox/count'),
  'POST /api/inbox/{id}/snooze': eachNotification((id) => `/api/inbox/${id}/snooze`, {
    until: '2099-01-01',
  }),
  'POST /api/inbox/{id}/unsnooze': eachNotification((id) => `/api/inbox/${id}/unsnooze`),
  'GET /api/inbox/snapshot': reads('/api/inbox/snapshot?state=all'),
  'POST /api/inbox/{id}/{action}': (theirs, myId) =>
    ['ack', 'read', 'unread', 'dismiss', 'archive', 'restore'].flatMap((action) =>
      eachNotification((id) => `/api/inbox/${id}/${action}`)(theirs, myId),
    ),
  'POST /api/inbox/bulk': ({ open, direct }) => [
    [200, '/api/inbox/bulk', { action: 'read', ids: [open.id, direct.id] }],
    [200, '/api/inbox/bulk', { action: 'read', all: true }],
  ],
  'GET /api/inbox/away': "takes no id, and is the calling user's own",
  'PUT /api/inbox/away': "takes no id, and is the calling user's own",
  'POST /api/inbox/away/confirmation': "takes no id, and is the calling user's own",
  'GET /api/inbox/away/defaults': reads('/api/inbox/away/defaults'),
  'PUT /api/inbox/away/defaults': () => [[200, '/api/inbox/away/defaults', { timeZone: 'UTC' }]],
  'GET /api/push/key': 'the same for every org',
  'POST /api/push/subscriptions': "takes no id, and is the calling user's own",
  'DELETE /api/push/subscriptions': "takes no id, and is the calling user's own",
  'GET /api/mail/unsubscribe/{token}': 'public, and its signed link names the org',
  'POST /api/mail/unsubscribe/{token}': 'public, and its signed link names the org',
  'GET /api/mail/confirm/{token}': 'public, and its signed link names the org',
  'POST /api/mail/confirm/{token}': 'public, and its signed link names the org',
  'GET /api/inbox/preferences': reads('/api/inbox/preferences'),
  'PUT /api/inbox/preferences': () => [
    [200, '/api/inbox/preferences', { channels: [{ channel: 'dock', muted: true }] }],
  ],

  'POST /ntfy': () => [[200, '/ntfy', { topic: 'dock', message: 'mine' }]],
  'POST /ntfy/{topic}': () => [[200, '/ntfy/dock', 'mine']],
  'POST /gotify/message': () => [[200, '/gotify/message?channel=dock', { message: 'mine' }]],
  'POST /api/notifications/send': () => [
    [200, '/api/notifications/send', { type: 'info', title: 'mine', message: 'mine' }],
  ],
  'GET /api/collections/notifications/records': ({ user }, myId) => [
    [200, RECORDS],
    [200, `${RECORDS}?filter=device='gate'`],
    [200, `${RECORDS}?filter=seen!~'${myId}'`],
    [404, `${RECORDS}?filter=seen!~'${user.id}'`],
  ],
  'PATCH /api/collections/notifications/records/{id}': ({ open, direct, user }, myId) => [
    [404, `${RECORDS}/${open.id}`, { 'seen+': myId }],
    [403, `${RECORDS}/${direct.id}`, { 'seen+': user.id }],
  ],
  'GET /api/notificaciones/recibidas': reads('/api/notificaciones/recibidas'),
  'GET /api/notificaciones/enviadas': reads('/api/notificaciones/enviadas'),
  'GET /api/notificaciones/recibidas/recientes': reads('/api/notificaciones/recibidas/recientes'),
  'PUT /api/notificaciones/edit/estadoEnvio/{id}': eachNotification(
    (id) => `/api/notificaciones/edit/estadoEnvio/${id}`,
  ),
  'PUT /api/notificaciones/edit/visibilidad/{id}': eachNotification(
    (id) => `/api/notificaciones/edit/visibilidad/${id}?visibilidad=false`,
  ),
};
