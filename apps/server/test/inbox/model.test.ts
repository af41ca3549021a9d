import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();

const PRIORITIES = ['low', 'medium', 'high', 'critical'];
const EFFECTS = {
  ack: { delivered: true },
  read: { delivered: true, read: true },
  unread: { read: false },
  dismiss: { dismissed: true },
  archive: { archived: true },
  restore: { dismissed: false, archived: false },
};
const VIEWS = {
  all: () => true,
  active: (it) => !it.dismissed && !it.archived && !it.snoozedUntil,
  unread: (it) => VIEWS.active(it) && !it.read,
  read: (it) => VIEWS.active(it) && it.read,
  undelivered: (it) => VIEWS.active(it) && !it.delivered,
  dismissed: (it) => it.dismissed && !it.snoozedUntil,
  archived: (it) => it.archived && !it.snoozedUntil,
  snoozed: (it) => it.snoozedUntil,
};
const LATER = '2099-01-01T00:00:00.000Z';

const priority = fc.constantFrom(...PRIORITIES);
const action = fc.constantFrom(...Object.keys(EFFECTS));
const kind = <K extends string>(name: K) => fc.constant(name);
const step = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      kind: kind('publish'),
      to: fc.constantFrom('a', 'b', 'vault', 'me', 'other'),
      priority,
      dismissible: fc.boolean(),
    }),
  },
  { weight: 5, arbitrary: fc.record({ kind: kind('one'), action, pick: fc.nat() }) },
  { weight: 1, arbitrary: fc.record({ kind: kind('some'), action, pick: fc.nat() }) },
  { weight: 2, arbitrary: fc.record({ kind: kind('all'), action }) },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: kind('edit'),
      pick: fc.nat(),
      change: fc.oneof(fc.record({ priority }), fc.constant({ status: 'withdrawn' })),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({ kind: kind('prefer'), muted: fc.boolean(), minPriority: priority }),
  },
  { weight: 1, arbitrary: fc.record({ kind: kind('membership') }) },
  { weight: 4, arbitrary: fc.record({ kind: kind('snooze'), pick: fc.nat() }) },
  { weight: 2, arbitrary: fc.record({ kind: kind('wake'), pick: fc.nat(), early: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ kind: kind('delete'), pick: fc.nat() }) },
);

// The hub keeps watermarks, exceptions and running totals. The model keeps four flags on every item.
test('every view and the unread count agree with a model', { timeout: 180_000 }, async () => {
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 55, maxLength: 65 }),
    async (steps) => {
      const org = await hub.org();
      const { admin } = org;
      await org.privateChannel('vault');
      const old = await admin.publish({ channel: 'a' });
      const me = await org.user('viewer');
      const fresh = { delivered: false, read: false, dismissed: false, archived: false };
      const items = [{ ...old, to: 'a', state: { ...fresh, delivered: true, read: true } }];
      let isMember = false;
      let threshold = 0;

      const isMine = ({ to }) => to !== 'other' && (to !== 'vault' || isMember);
      const isListed = (it) =>
        isMine(it) &&
        it.status !== 'withdrawn' &&
        (it.to !== 'a' || PRIORITIES.indexOf(it.priority) >= threshold);
      const apply = (it, name: string) =>
        (name !== 'dismiss' || it.dismissible) && Object.assign(it.state, EFFECTS[name]);
      const applyById = (it, name: string) => {
        const isApplied = apply(it, name);
        if (isApplied && (name === 'dismiss' || name === 'archive')) delete it.state.snoozedUntil;
        return isApplied;
      };
      const socket = await me.socket({ inbox: true });
      /** The count as a client would have it, from the event of this kind alone. */
      const countAfter = async (before: number, kind: string) => {
        for (;;) {
          const event = await socket.next('event');
          if (event.kind === kind) return before + event.data.unreadChange;
        }
      };
      const expected = (view: string) =>
        items
          .filter((it) => isListed(it) && VIEWS[view](it.state))
          .map(({ id, state }) => ({ id, state }))
          .reverse();

      for (const [index, step] of steps.entries()) {
        const picked = items[('pick' in step ? step.pick : 0) % items.length];
        const unread = expected('unread').length;
        if (step.kind === 'publish') {
          const { to, priority, dismissible } = step;
          const recipient = { me: me.id, other: admin.id }[to];
          const published = await admin.publish({
            priority,
            dismissible,
            ...(recipient ? { recipient } : { channel: to }),
          });
          items.push({ ...published, to, state: { ...fresh } });
        } else if (step.kind === 'one') {
          const { status } = await me.post(`/api/inbox/${picked.id}/${step.action}`);
          expect(status).toBe(!isMine(picked) ? 404 : applyById(picked, step.action) ? 200 : 409);
        } else if (step.kind === 'some') {
          const some = items.slice(items.indexOf(picked));
          await me.must('POST', '/api/inbox/bulk', {
            action: step.action,
            ids: some.map(({ id }) => id),
          });
          for (const it of some.filter(isMine)) applyById(it, step.action);
        } else if (step.kind === 'all') {
          await me.must('POST', '/api/inbox/bulk', { action: step.action, all: true });
          // "Unread all" leaves out what predates the user.
          for (const it of items.slice(step.action === 'unread' ? 1 : 0)) apply(it, step.action);
        } else if (step.kind === 'edit') {
          const { status } = await admin.patch(`/api/notifications/${picked.id}`, step.change);
          expect(status).toBe(picked.status === 'withdrawn' ? 409 : 200);
          if (status === 200) Object.assign(picked, step.change);
        } else if (step.kind === 'snooze') {
          const { status } = await me.post(`/api/inbox/${picked.id}/snooze`, { until: LATER });
          expect(status).toBe(!isMine(picked) ? 404 : picked.status === 'withdrawn' ? 409 : 200);
          if (status !== 200) continue;
          picked.state.snoozedUntil = LATER;
          expect(await countAfter(unread, 'item.snoozed')).toBe(expected('unread').length);
        } else if (step.kind === 'wake') {
          const snoozed = items.filter((it) => isMine(it) && it.state.snoozedUntil);
          const it = snoozed[step.pick % snoozed.length];
          if (!it) continue;
          if (step.early || !isListed(it)) {
            await me.must('POST', `/api/inbox/${it.id}/unsnooze`);
          } else {
            const until = Date.now() + 300;
            const { status } = await me.post(`/api/inbox/${it.id}/snooze`, { until });
            // On a busy machine that time may have passed already.
            if (status === 400) continue;
            await countAfter(unread, 'item.snoozed');
          }
          it.state = { ...fresh, delivered: it.state.delivered };
          if (isListed(it))
            expect(await countAfter(unread, 'item.unsnoozed')).toBe(expected('unread').length);
        } else if (step.kind === 'delete') {
          if (picked === items[0]) continue;
          await admin.must('DELETE', `/api/notifications/${picked.id}`);
          items.splice(items.indexOf(picked), 1);
        } else if (step.kind === 'prefer') {
          const { muted, minPriority } = step;
          await me.must('PUT', '/api/inbox/preferences', {
            channels: [{ channel: 'a', muted, minPriority }],
          });
          threshold = muted ? 3 : PRIORITIES.indexOf(minPriority);
        } else {
          await admin.must(isMember ? 'DELETE' : 'PUT', `/api/channels/vault/members/${me.id}`);
          isMember = !isMember;
        }

        expect((await me.get('/api/inbox/count')).data.unread).toBe(expected('unread').length);
        const view = Object.keys(VIEWS)[index % 8];
        const { data } = await me.get(`/api/inbox?state=${view}${index % 3 ? '&type=info' : ''}`);
        expect(data.map(({ id, state }) => ({ id, state }))).toEqual(expected(view));
      }
      await socket.close();
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 10, endOnFailure: true });
});
