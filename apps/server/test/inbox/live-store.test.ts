// Here, and not with the client's tests, so that it runs on both engines.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { type Org, useSharedHub } from '#testing/hub';
import { clientOf, Network } from '../../../../libs/client/test/support.js';
import { socketIo } from '../compat/clients.js';

const hub = useSharedHub();

const PAGE = 3;
const VIEWS = ['active', 'unread', 'read', 'archived', 'snoozed', 'unanswered'] as const;
const FORM = { fields: [{ name: 'ok', type: 'yesno' }] };

const channel = fc.constantFrom('dock', 'yard', 'board');
const priority = fc.constantFrom('low', 'medium', 'high', 'critical');
const action = fc.constantFrom('read', 'unread', 'dismiss', 'archive', 'restore');
/** How far back from the newest. Some are older than anything that the store has loaded. */
const age = fc.oneof(fc.nat(4), fc.nat(60));
const step = (weight: number, type: string, fields = {}) => ({
  weight,
  arbitrary: fc.record<any>({ type: fc.constant(type), ...fields }),
});

const steps = fc.oneof(
  step(8, 'publish', {
    channel: fc.option(channel),
    priority,
    key: fc.constantFrom(undefined, 'a', 'b'),
    form: fc.constantFrom(undefined, FORM),
    dismissible: fc.boolean(),
  }),
  step(3, 'edit', { age, priority }),
  step(2, 'withdraw', { age }),
  step(1, 'delete', { age }),
  step(1, 'answer', { age }),
  step(4, 'act', { age, action }),
  step(2, 'bulk', { ages: fc.array(age, { minLength: 1, maxLength: 3 }), action }),
  step(1, 'all', { action: fc.constantFrom('read', 'unread', 'restore', 'dismiss') }),
  step(2, 'snooze', { age }),
  step(1, 'unsnooze', { age }),
  step(1, 'prefer', { channel, muted: fc.boolean(), minPriority: priority }),
  step(1, 'membership', { method: fc.constantFrom('PUT', 'DELETE') }),
  step(2, 'disconnect'),
);

/** Some steps are refused, such as an edit of what was withdrawn. They then change nothing. */
async function perform(it: any, org: Org, user: Api, ids: string[], network: Network) {
  const { admin } = org;
  const { type, ...fields } = it;
  const idAt = (back: number) => ids.at(-1 - (back % ids.length))!;
  const id = idAt(it.age ?? 0);
  const until = '2099-01-01';
  const run: Record<string, () => unknown> = {
    publish: async () => {
      const recipient = it.channel ? undefined : user.id;
      ids.push((await admin.publish({ ...fields, recipient, title: `No. ${ids.length}` })).id);
    },
    edit: () => admin.patch(`/api/notifications/${id}`, { priority: it.priority }),
    withdraw: () => admin.patch(`/api/notifications/${id}`, { status: 'withdrawn' }),
    delete: () => admin.delete(`/api/notifications/${id}`),
    answer: () => user.post(`/api/notifications/${id}/answer`, { values: { ok: true } }),
    act: () => user.post(`/api/inbox/${id}/${it.action}`),
    bulk: () => user.must('POST', '/api/inbox/bulk', { action: it.action, ids: it.ages.map(idAt) }),
    all: () => user.must('POST', '/api/inbox/bulk', { action: it.action, all: true }),
    snooze: () => user.post(`/api/inbox/${id}/snooze`, { until }),
    unsnooze: () => user.post(`/api/inbox/${id}/unsnooze`),
    prefer: () => user.must('PUT', '/api/inbox/preferences', { channels: [fields] }),
    membership: () => admin.request(it.method, `/api/channels/board/members/${user.id}`),
    disconnect: () => network.cut(),
  };
  await run[type]();
}

/** Acknowledgements send no event, so tabs may differ on `delivered`. */
const comparable = (items: any[]) =>
  items.map((it) => ({ ...it, state: { ...it.state, delivered: undefined } }));

/** By the list and count routes, which the store does not use. */
async function stored(user: Api) {
  const page = async (view: string) => {
    const state = view === 'unanswered' ? 'active' : view;
    const { data } = await user.must('GET', `/api/inbox?state=${state}&limit=1000`);
    const all = data.filter((it: any) => view === state || (it.form && it.status === 'open'));
    return { items: comparable(all.slice(0, PAGE)), hasMore: all.length > PAGE };
  };
  const { unread } = (await user.must('GET', '/api/inbox/count')).data;
  return { unread, badge: unread, pages: await Promise.all(VIEWS.map(page)) };
}

test.for([1, 2, 3])(
  'the store and Socket.IO stay equal to the database, seed %i',
  { timeout: 180_000 },
  async (seed) => {
    const org = await hub.org();
    const user = await org.user();
    await org.privateChannel('board', user);
    const old = await org.admin.publishMany(40, (index) => ({
      channel: ['dock', 'yard', 'board'][index % 3],
      form: index % 5 === 0 ? FORM : undefined,
    }));
    const ids = old.map(({ id }) => id);

    const network = await Network.to(hub.replicas[1]);
    const connect = () =>
      clientOf({ url: network.url, token: user.token }, { timing: { reloadSpreadMs: 20 } }).inbox;
    const [inbox, badge] = [connect(), connect()];
    const lists = VIEWS.map((state) => inbox.list({ state, pageSize: PAGE }));
    for (const it of [badge, ...lists]) it.watch(() => {});
    const shown = () => ({
      unread: inbox.unread,
      badge: badge.unread,
      pages: lists.map(({ current }) => ({
        items: comparable(current.items),
        hasMore: current.hasMore,
      })),
    });
    const io = await socketIo(user.on(hub.replicas[1]), { transports: ['websocket'] });

    // The steps of a burst race with the loads that they cause.
    const bursts = fc.sample(fc.array(steps, { minLength: 1, maxLength: 5 }), {
      seed,
      numRuns: 30,
    });
    for (const burst of bursts) {
      for (const it of burst) await perform(it, org, user, ids, network);
      const expected = await stored(user);
      const message = JSON.stringify(burst);
      await expect.poll(shown, { message }).toEqual(expected);

      const probe = await org.admin.publish({ transient: true });
      const count = () => io.named('notification').find(({ id }) => id === probe.id)?.count;
      await expect.poll(count, { message }).toBe(expected.unread);
    }
  },
);
