import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();

test('its sender pages through who read it, singly or all at once; another member may not', async () => {
  const org = await hub.org();
  const [sender, ann, bo, cy] = await Promise.all(
    ['sender', 'Ann', 'Bo', 'Cy'].map((username) => org.user('member', { username })),
  );
  const { id } = await sender.publish();
  await org.user('member', { username: 'Joined later' });
  await ann.must('POST', `/api/inbox/${id}/read`);
  await bo.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  await cy.must('POST', `/api/inbox/${id}/ack`);

  const path = `/api/notifications/${id}/readers`;
  const first = await sender.get(`${path}?limit=1`);
  const second = await sender.get(`${path}?limit=1&before=${first.meta.next}`);
  expect([...first.data, ...second.data].sort((a, b) => a.name.localeCompare(b.name))).toEqual([
    { id: ann.id, name: 'Ann' },
    { id: bo.id, name: 'Bo' },
  ]);
  expect(second.meta.next).toBeNull();
  expect((await ann.get(path)).status).toBe(403);
});
