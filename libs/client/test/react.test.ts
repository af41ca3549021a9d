import { Window } from 'happy-dom';
import { createElement, useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import type { Rowcast } from '../src/node.js';
import { useSharedHub } from '../../testing/hub.js';
import {
  RowcastProvider,
  useChannel,
  useConnection,
  useInbox,
  useUnreadCount,
} from '../src/react/index.js';
import { clientOf } from './support.js';

const hub = useSharedHub();
const window = new Window();
vi.stubGlobal('window', window);

// React reads `window` in the work that it has put off. That runs in order, so this effect comes last.
afterAll(async () => {
  await new Promise<void>((resolve) => {
    const Last = () => void useEffect(() => resolve(), []);
    createRoot(window.document.createElement('div') as any).render(createElement(Last));
  });
});

/** Renders a hook. `current` is what it last returned. */
function render<P, T>(client: Rowcast, useHook: (props: P) => T, props?: P) {
  const root = createRoot(window.document.createElement('div') as any);
  const Probe = ({ value }: { value: P }) => {
    view.current = useHook(value);
    return null;
  };
  const view = {
    current: undefined as T | undefined,
    update: (value: P) =>
      root.render(createElement(RowcastProvider, { client }, createElement(Probe, { value }))),
    unmount: () => root.unmount(),
  };
  onTestFinished(view.unmount);
  view.update(props as P);
  return view;
}

const titles = (rows: { title: string }[] = []) => rows.map(({ title }) => title);

test('useChannel gives history, arrivals and edits within its limit, and follows its argument', async () => {
  const { admin } = await hub.org();
  await admin.publish({ channel: 'yard', title: 'Yard' });
  await admin.publish({ channel: 'dock', title: 'Oldest' });
  const old = await admin.publish({ channel: 'dock', title: 'Old' });
  const client = clientOf(admin);
  const view = render(
    client,
    (name: string) => ({ ...useChannel(name, { limit: 2 }), ...useConnection() }),
    'dock',
  );
  const shown = () => titles(view.current?.notifications);
  await expect.poll(shown).toEqual(['Old', 'Oldest']);

  await admin.publish({ channel: 'dock', title: 'New' });
  await admin.must('PATCH', `/api/notifications/${old.id}`, { title: 'Edited' });
  await expect.poll(shown).toEqual(['New', 'Edited']);
  await expect.poll(() => view.current?.status).toBe('connected');
  await admin.must('DELETE', `/api/notifications/${old.id}`);
  await expect.poll(shown).toEqual(['New']);

  view.update('yard');
  await expect.poll(shown).toEqual(['Yard']);
  view.unmount();
  await expect.poll(() => client.state.status).toBe('idle');
});

test('useInbox pages, applies actions and says which were skipped', async () => {
  const { admin } = await hub.org();
  const rows = await admin.publishMany(3, (index) => ({ dismissible: index !== 1 }));
  const view = render(clientOf(admin), () => useInbox({ pageSize: 2 }));
  await expect.poll(() => titles(view.current?.items)).toEqual(['No. 2', 'No. 1']);
  expect(view.current?.hasMore).toBe(true);

  view.current!.loadMore();
  await expect.poll(() => view.current?.items).toHaveLength(3);
  expect(
    await view.current!.apply(
      'dismiss',
      rows.map(({ id }) => id),
    ),
  ).toEqual([rows[1].id]);
  await expect.poll(() => titles(view.current?.items)).toEqual(['No. 1']);
});

test('two unread counts end equal to the database, though one gets an old response late', async () => {
  const org = await hub.org();
  const user = await org.user();
  const rows = await org.admin.publishMany(5);
  const [slow, quick] = [clientOf(user), clientOf(user)];
  const views = [slow, quick].map((client) => render(client, useUnreadCount));
  const counts = () => views.map(({ current }) => current);
  await expect.poll(counts).toEqual([5, 5]);

  let release: (() => void) | undefined;
  const request = slow.request.bind(slow) as any;
  vi.spyOn(slow, 'request').mockImplementation(async (...call: any[]) => {
    const response = await request(...call);
    if (response.data.unread === 4) await new Promise<void>((resolve) => (release = resolve));
    return response;
  });
  await user.must('POST', `/api/inbox/${rows[0].id}/read`);
  await expect.poll(() => release).toBeDefined();
  await user.must('POST', `/api/inbox/${rows[1].id}/read`);
  await expect.poll(counts).toEqual([5, 3]);
  release!();

  await expect.poll(counts).toEqual([3, 3]);
});
