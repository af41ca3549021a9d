import fc from 'fast-check';
import sql from 'sql-template-tag';
import { expect, onTestFinished, test, vi } from 'vitest';
import { edited, fromDraft, newId, PRIORITIES, rankOf } from '#domain';
import { createDatabase } from '#testing/database';
import { Storage } from '../src/index.js';
import { deleteBySeq, deleteNotifications } from '../src/notifications/prune.js';

const org = 'default';
const actor = { org, id: null, name: 'test', address: null };

async function open() {
  const database = await createDatabase();
  const storage = await Storage.open(database.options);
  onTestFinished(async () => {
    await storage.close();
    await database.remove();
  });
  return { storage, db: database.connect() };
}

function entryOf({ recipient, ...draft }: any, sender: any = null): any {
  const to = recipient && { id: recipient, email: null };
  const it = fromDraft({ title: 'x', ...draft }, { id: newId(), sender, recipient: to });
  return {
    org,
    kind: 'notification',
    subject: it.id,
    channel: it.channel,
    recipientId: it.recipient,
    rank: rankOf(it.priority),
    payload: JSON.stringify(it),
  };
}

test('notifications are filed alike one by one and many at once', async () => {
  const draft = fc.record({
    to: fc.constantFrom({ channel: 'a' }, { channel: 'б' }, { recipient: 'someone' }),
    priority: fc.constantFrom(...PRIORITIES),
    type: fc.constantFrom('info', 'error'),
    source: fc.constantFrom(undefined, 'gate "2"', '7'),
    tags: fc.subarray(['x', 'größe', '12']),
    dismissible: fc.boolean(),
    sender: fc.constantFrom(null, { id: 'sender' }),
  });
  const entries = fc
    .sample(draft, { numRuns: 230, seed: 18 })
    .map(({ to, sender, ...rest }) => entryOf({ ...to, ...rest }, sender));
  const [singly, together] = [await open(), await open()];
  for (const entry of entries) await singly.storage.feed.append(org, [entry]);
  await together.storage.feed.append(org, entries.slice(0, 9));
  await together.storage.feed.append(org, entries.slice(9));

  for (const [query, rows] of [
    ['SELECT * FROM rowcast_notifications ORDER BY seq', 230],
    ['SELECT * FROM rowcast_tally ORDER BY seq', 230],
    ['SELECT * FROM rowcast_tags ORDER BY seq, tag', 100],
    ['SELECT name, notification_count FROM rowcast_channels ORDER BY name', 2],
  ] as const) {
    const expected = await singly.db.query(query);
    expect(expected.length).toBeGreaterThanOrEqual(rows);
    expect(await together.db.query(query)).toEqual(expected);
  }
});

test('among many channels, the unread count equals the unread list through every change', async () => {
  const { storage, db } = await open();
  const { user } = await storage.users.create(actor, {
    email: null,
    username: 'r',
    role: 'member',
  });
  const reader = { org, id: user.id, role: user.role };
  let published = 0;
  async function publish(count: number) {
    const entries = Array.from({ length: count }, () => {
      const index = published++;
      const to = index % 7 ? { channel: `c${index % 130}` } : { recipient: user.id };
      const key = index % 210 === 1 ? 'again' : undefined;
      return entryOf({
        ...to,
        ...(key && { channel: 'c9', key }),
        priority: PRIORITIES[index % 3],
      });
    });
    await storage.feed.append(org, entries);
    return entries.map(({ subject }) => subject);
  }
  async function countBlocks() {
    const { id } = await storage.feed.head();
    while (await storage.blockCounter.step(id));
  }
  async function expectExact(step: string) {
    let listed = 0;
    for (let before: string | undefined, more = true; more;) {
      const page = await storage.inbox.list(reader, 'unread', {}, { limit: 1000, before });
      listed += page.items.length;
      [before, more] = [page.next ?? undefined, page.next !== null];
    }
    expect([step, await storage.inbox.countUnread(reader)]).toEqual([step, listed]);
    expect(listed).toBeGreaterThan(0);
  }

  const ids = await publish(2500);
  await expectExact('before any block is counted');
  await countBlocks();
  await expectExact('two blocks counted');
  expect(await db.query('SELECT block FROM rowcast_block_counts')).toHaveLength(2);

  const revise = (id: string, edit: object) =>
    storage.notifications.revise(reader, id, 'item.updated', (it) => edited(it.notification, edit));
  const erase = (id: string) =>
    storage.eraser.notification({ ...actor, id: user.id }, id, () => {});
  const steps = {
    'channels are closed': async () => {
      for (const name of ['c1', 'c2'])
        await storage.channels.update(actor, name, { visibility: 'private' });
      await storage.channels.addMember(actor, 'c2', user.id);
    },
    'some are filtered, a closed one too': () =>
      storage.inbox.replacePreferences(reader, [
        { channel: 'c1', muted: true, minPriority: 'low' },
        { channel: 'c2', muted: true, minPriority: 'low' },
        { channel: 'c3', muted: false, minPriority: 'high' },
        { channel: 'absent', muted: true, minPriority: 'low' },
      ]),
    'withdrawals and edits': async () => {
      for (const at of [0, 4, 133, 1500, 2490]) await revise(ids[at], { status: 'withdrawn' });
      for (const at of [3, 263, 5]) await revise(ids[at], { priority: 'critical' });
    },
    'items are read singly': () => storage.inbox.applyToMany(reader, 'read', ids.slice(10, 40)),
    'deletions, of a withdrawn one too': async () => {
      for (const at of [4, 6, 7, 393, 2495]) await erase(ids[at]);
    },
    'a channel has lost its history but not its tally': async () => {
      const advance = vi
        .spyOn(storage.eraser as any, 'advance')
        .mockRejectedValue(new Error('Cut short.'));
      await storage.eraser.channel(actor, 'c8').catch(() => {});
      advance.mockRestore();
      await storage['database'].write(org, (tx) =>
        deleteBySeq(
          tx,
          storage['database'].engine.search,
          sql`seq IN (SELECT seq FROM rowcast_notifications WHERE channel = 'c8')`,
        ),
      );
    },
    'it is gone': () => storage.eraser.resume(new AbortController().signal),
    'the oldest are pruned': () =>
      storage['database'].write(org, (tx) =>
        deleteNotifications(tx, storage['database'].engine.search, 1300),
      ),
    'all is read, and more comes': async () => {
      await storage.inbox.applyToAll(reader, 'read');
      await publish(1800);
    },
    'that is counted too': countBlocks,
  };
  for (const [step, take] of Object.entries(steps)) {
    await take();
    await expectExact(step);
  }

  // The blocks are what was read.
  const exact = await storage.inbox.countUnread(reader);
  await db.query(
    'UPDATE rowcast_block_counts SET notifications = notifications + 1 WHERE block = 3',
  );
  expect(await storage.inbox.countUnread(reader)).toBe(exact + 1);
});
