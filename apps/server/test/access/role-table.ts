// Who may call what, written down apart from the code that enforces it. A new route needs a row.
import type { Api } from '#testing/api';
import { type Org, PASSWORD } from '#testing/hub';

export const RANKS = ['anonymous', 'guest', 'viewer', 'member', 'admin', 'operator'] as const;
export type Rank = (typeof RANKS)[number];

/** The caller's org, which has the channel `general`, with its guests as members, and the private channel `board`. */
interface Scene {
  org: Org;
  caller: Api;
  unique: string;
}

export interface Call {
  /** Fills the path's parameters. */
  params?: Record<string, string>;
  body?: unknown;
}

/**
 * The least rank that is let in. With a call, each rank from there up must succeed. Without one the
 * request is bare, and may fail for any reason but access.
 */
type Row = Rank | [Rank, (scene: Scene) => Call | Promise<Call>];

const bare = () => ({});
const sending = (body: unknown) => () => ({ body });
const DRAFT = { channel: 'general', title: 'Hello' };
const HOOK = { name: 'Backups', channel: 'general' };
const FORM = { fields: [{ name: 'approve', type: 'yesno' }] };

const onA =
  (make: (scene: Scene) => Promise<{ id: string }>, body?: unknown) => async (scene: Scene) => ({
    params: { id: (await make(scene)).id, action: 'read' },
    body,
  });
const user = ({ org }: Scene) => org.user();
const key = ({ org }: Scene) => org.key();
const notification = ({ org }: Scene) => org.admin.publish({ form: FORM });
const ownNotification = ({ org, caller }: Scene) =>
  caller.publish().catch(() => org.admin.publish());

async function hook({ org }: Scene) {
  const { data } = await org.admin.must('POST', '/api/hooks', HOOK);
  return { params: { id: data.id, secret: data.url.split('/').at(-1) } };
}

async function membership({ org }: Scene) {
  const { id } = await org.key();
  await org.admin.must('PUT', `/api/channels/board/members/${id}`);
  return { params: { name: 'board', userId: id } };
}

export const ROUTES: Record<string, Row> = {
  'GET /health': ['anonymous', bare],
  'GET /api/health': ['anonymous', bare],
  'GET /ready': ['anonymous', bare],

  'GET /api/auth/config': ['anonymous', bare],
  'POST /api/auth/login': 'anonymous',
  'POST /api/auth/register': 'anonymous',
  'POST /api/auth/logout': 'guest',
  'POST /api/auth/refresh': 'guest',
  'POST /api/auth/password': 'guest',
  'GET /api/auth/me': ['guest', bare],
  'POST /api/auth/token': ['admin', ({ org }) => ({ body: { user: org.admin.id } })],

  'GET /api/orgs': ['operator', bare],
  'POST /api/orgs': [
    'operator',
    ({ unique }) => ({
      body: { slug: unique, admin: { email: `${unique}@example.com`, password: PASSWORD } },
    }),
  ],
  'DELETE /api/orgs/{slug}': 'operator',
  'GET /api/users': ['admin', bare],
  'POST /api/users': ['admin', ({ unique }) => ({ body: { email: `${unique}@example.com` } })],
  'PUT /api/users/external/{externalId}': [
    'admin',
    ({ unique }) => ({ params: { externalId: unique }, body: {} }),
  ],
  'GET /api/users/{id}': ['admin', onA(user)],
  'PATCH /api/users/{id}': ['admin', onA(user, { role: 'admin' })],
  'DELETE /api/users/{id}': ['admin', onA(user)],
  'GET /api/keys': ['admin', bare],
  'POST /api/keys': ['admin', sending({ name: 'Scanner' })],
  'DELETE /api/keys/{id}': ['admin', onA(key)],
  'GET /api/watches': ['admin', bare],
  'GET /api/hooks': ['admin', bare],
  'POST /api/hooks': ['admin', sending(HOOK)],
  'DELETE /api/hooks/{id}': ['admin', hook],
  'POST /hooks/{secret}': ['anonymous', hook],
  'PUT /hooks/{secret}': ['anonymous', hook],
  'GET /api/audit': ['admin', bare],

  'GET /api/channels': ['guest', bare],
  'GET /api/channels?scope=org': ['admin', bare],
  'POST /api/channels': ['member', ({ unique }) => ({ body: { name: unique } })],
  'POST /api/channels (private)': [
    'admin',
    ({ unique }) => ({ body: { name: unique, visibility: 'private' } }),
  ],
  'DELETE /api/channels/{name}': [
    'admin',
    async ({ org, unique }) => ({
      params: { name: (await org.admin.publish({ channel: unique })).channel },
    }),
  ],
  'PATCH /api/channels/{name}': [
    'admin',
    () => ({ params: { name: 'general' }, body: { description: 'For all' } }),
  ],
  'GET /api/channels/{name}/members': ['admin', () => ({ params: { name: 'board' } })],
  'PUT /api/channels/{name}/members/{userId}': ['admin', membership],
  'DELETE /api/channels/{name}/members/{userId}': ['admin', membership],

  'POST /api/notifications': ['member', sending(DRAFT)],
  'POST /api/notifications/batch': ['member', sending({ notifications: [DRAFT] })],
  'POST /api/notify': ['member', sending({ channel: 'general' })],
  'GET /api/notifications': ['guest', bare],
  'GET /api/notifications?scope=org': ['admin', bare],
  'GET /api/notifications/{id}': ['guest', onA(notification)],
  'GET /api/notifications/{id}/delivery': ['viewer', onA(notification)],
  'GET /api/notifications/{id}/readers': ['member', onA(ownNotification)],
  "GET /api/notifications/{id}/readers (another's)": ['admin', onA(notification)],
  'GET /api/scheduled': ['viewer', bare],
  'GET /api/scheduled?scope=org': ['admin', bare],
  'DELETE /api/notifications/{id}': ['member', onA(ownNotification)],
  'PATCH /api/notifications/{id}': ['member', onA(ownNotification, { title: 'Edited' })],
  "PATCH /api/notifications/{id} (another's)": ['admin', onA(notification, { title: 'Edited' })],
  'POST /api/notifications/{id}/answer': [
    'guest',
    onA(notification, { values: { approve: true } }),
  ],
  'GET /api/stream': ['guest', bare],

  'GET /api/inbox': ['guest', bare],
  'GET /api/inbox/count': ['guest', bare],
  'GET /api/inbox/snapshot': ['guest', bare],
  'POST /api/inbox/bulk': ['guest', sending({ action: 'read', all: true })],
  'POST /api/inbox/{id}/snooze': ['guest', onA(notification, { until: '2099-01-01' })],
  'POST /api/inbox/{id}/unsnooze': ['guest', onA(notification)],
  'POST /api/inbox/{id}/{action}': ['guest', onA(notification)],
  'GET /api/inbox/away': 'guest',
  'PUT /api/inbox/away': 'guest',
  'POST /api/inbox/away/confirmation': 'guest',
  'GET /api/inbox/away/defaults': ['admin', bare],
  'PUT /api/inbox/away/defaults': ['admin', sending({})],
  'GET /api/push/key': ['guest', bare],
  'POST /api/push/subscriptions': 'guest',
  'DELETE /api/push/subscriptions': ['guest', sending({ endpoint: 'https://example.com/gone' })],
  'GET /api/mail/unsubscribe/{token}': 'anonymous',
  'POST /api/mail/unsubscribe/{token}': 'anonymous',
  'GET /api/mail/confirm/{token}': 'anonymous',
  'POST /api/mail/confirm/{token}': 'anonymous',
  'GET /api/inbox/preferences': ['guest', bare],
  'PUT /api/inbox/preferences': ['guest', sending({ channels: [] })],

  'POST /ntfy': ['member', sending({ topic: 'general' })],
  'POST /ntfy/{topic}': ['member', bare],
  'POST /gotify/message?channel=general': ['member', sending({ message: 'Hello' })],
  'POST /api/notifications/send': ['member', sending({ title: 'Hello' })],
  'GET /api/collections/notifications/records': ['guest', bare],
  "GET /api/collections/notifications/records?filter=seen!~'{id}'": ['admin', onA(user)],
  'PATCH /api/collections/notifications/records/{id}': [
    'guest',
    (scene) => onA(notification, { 'seen+': scene.caller.id })(scene),
  ],
  'GET /api/notificaciones/recibidas': ['guest', bare],
  'GET /api/notificaciones/recibidas/recientes': ['guest', bare],
  'GET /api/notificaciones/enviadas': ['guest', bare],
  'PUT /api/notificaciones/edit/estadoEnvio/{id}': ['guest', onA(notification)],
  'PUT /api/notificaciones/edit/visibilidad/{id}?visibilidad=false': ['guest', onA(notification)],

  'GET /api/destinations': ['admin', bare],
  'POST /api/destinations': 'admin',
  'GET /api/destinations/{id}': 'admin',
  'PATCH /api/destinations/{id}': 'admin',
  'DELETE /api/destinations/{id}': 'admin',
  'POST /api/destinations/{id}/test': 'admin',
  'POST /api/destinations/{id}/rotate': 'admin',
  'GET /api/outbox': ['admin', bare],
  'POST /api/outbox/{id}/retry': 'admin',

  'GET /api/ops/replicas': ['admin', bare],
  'GET /api/ops/replicas?scope=deployment': ['operator', bare],
  'GET /api/ops/traffic': ['admin', bare],
  'GET /api/ops/traffic?scope=deployment': ['operator', bare],
  'GET /api/ops/online': ['admin', bare],
  'GET /metrics': ['operator', bare],
};

/** For each frame of /ws: the least rank, the frame's fields, and the type of its reply. */
export const FRAMES: Record<string, [Rank, object, string | null]> = {
  ping: ['anonymous', {}, 'pong'],
  auth: ['anonymous', {}, 'connected'],
  subscribe: ['guest', { channel: 'general' }, 'subscribed'],
  subscribe_all: ['guest', {}, 'subscribed'],
  unsubscribe: ['guest', { channel: 'general' }, 'unsubscribed'],
  ack: ['guest', {}, null],
  publish: ['member', { data: DRAFT }, 'published'],
};
