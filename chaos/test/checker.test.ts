import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../checker.js';
import type { History } from '../history.js';

/** a, b and c follow one another. x and y overlap in time, and nobody learnt the fate of u or v. */
function sound(): History {
  const publish = (key: string, sentAt: number, ackedAt: number | null, channel = 'north') => ({
    key,
    channel,
    sentAt,
    ackedAt,
  });
  return {
    publishes: [
      publish('u', 0, null),
      publish('v', 0, null),
      publish('a', 1, 2),
      publish('b', 3, 4, 'south'),
      publish('c', 5, 6),
      publish('x', 7, 10),
      publish('y', 8, 9),
    ],
    stored: [...'abucxy'],
    hearings: [
      { name: 'both', channels: ['north', 'south'], keys: [...'abucxy'] },
      { name: 'north', channels: ['north'], keys: [...'aucxy'] },
    ],
    webhooks: [],
    incidents: [],
  };
}

/** As if the hub had kept and sent these keys, in this order. */
function served(keys: string): History {
  const history = { ...sound(), stored: [...keys] };
  history.hearings[0].keys = [...keys];
  history.hearings[1].keys = [...keys.replaceAll('b', '')];
  return history;
}

function heard(keys: string): History {
  const history = sound();
  history.hearings[1].keys = [...keys];
  return history;
}

const verdict = (history: History) =>
  check(history).map(({ kind, detail }) => `${kind}: ${detail}`);

test.each([
  ['as it stands', sound()],
  ['with overlapping requests stored the other way round', served('abucyx')],
  ['with no unacknowledged request stored', served('abcxy')],
  ['with a request that committed after the run', { ...sound(), stored: [...'abucxyv'] }],
])('a sound history passes %s', (_, history) => {
  expect(verdict(history)).toEqual([]);
});

test.each([
  ['lost: the database lacks c', served('abuxy')],
  ['lost: north lacks c', heard('auxy')],
  ['lost: north lacks y', heard('aucx')],
  ['lost: north lacks u', heard('acxy')],
  ['repeated: the database has c again', { ...sound(), stored: [...'abuccxy'] }],
  ['repeated: north has a again', heard('aucaxy')],
  ['reordered: north heard x after y', heard('aucyx')],
  ['reordered: b was acknowledged before c was sent, but is stored after it', served('acbuxy')],
  ['invented: the database should not have z', { ...sound(), stored: [...'abucxyz'] }],
  ['invented: north should not have v', heard('auvcxy')],
  ['invented: north should not have b', heard('abucxy')],
  [
    'incident: replica-1 responded with 500',
    { ...sound(), incidents: ['replica-1 responded with 500'] },
  ],
  ['incident: nothing was published and heard', { ...sound(), hearings: [] }],
])('a broken history fails with "%s"', (violation, history) => {
  expect(verdict(history)).toEqual([violation]);
});

test('a subscriber that heard anything but its stream is always caught', () => {
  const streams = fc.oneof(
    fc.shuffledSubarray([...'aucxy'], { minLength: 4 }),
    fc.array(fc.constantFrom(...'abucxyv'), { maxLength: 7 }),
  );
  fc.assert(
    fc.property(streams, (keys) => {
      expect(check(heard(keys.join(''))).length === 0).toBe(keys.join('') === 'aucxy');
    }),
    { seed: 7, numRuns: 2000 },
  );
});

// Each request is a key and an id, and ends in ! if the receiver refused it.
test.each([
  ['c1 a2! u3 a2 a2 y4 x5', []],
  ['a1 u2 c3! x4 y5', ['lost: hook lacks c']],
  ['a1 a6 u2 c3 x4 y5', ['repeated: hook has a again']],
  ['a1 u1 c3 x4 y5', ['repeated: hook has 1 again']],
  ['a1 u2 c3 x4 y5 r6!', ['invented: hook should not have r']],
  ['a1 u2 c3 x4 y5 b6', ['invented: hook should not have b']],
])('the webhooks %s give %j', (text, violations) => {
  const requests = text.split(' ').map(([key, id, refused]) => ({ key, id, isTaken: !refused }));
  const webhooks = [{ name: 'hook', channels: ['north'], requests }];
  expect(verdict({ ...sound(), webhooks })).toEqual(violations);
});
