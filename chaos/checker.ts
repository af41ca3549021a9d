import type { Hearing, History, Publish, Webhooks } from './history.js';

export interface Violation {
  kind: 'lost' | 'repeated' | 'reordered' | 'invented' | 'incident';
  detail: string;
}

/** Holds a list of keys against those that must be in it and those that may be. */
function* checkOnceEach(
  owner: string,
  keys: string[],
  required: string[],
  allowed: Set<string>,
): Generator<Violation> {
  const seen = new Set<string>();
  for (const key of keys) {
    if (seen.has(key)) yield { kind: 'repeated', detail: `${owner} has ${key} again` };
    if (!allowed.has(key)) yield { kind: 'invented', detail: `${owner} should not have ${key}` };
    seen.add(key);
  }
  for (const key of required) {
    if (!seen.has(key)) yield { kind: 'lost', detail: `${owner} lacks ${key}` };
  }
}

/** What was acknowledged before another was sent must be stored before it, whoever sent the two. */
function* checkStoredOrder(stored: Publish[]): Generator<Violation> {
  let latest: Publish | undefined;
  for (const publish of stored) {
    if (latest && publish.ackedAt !== null && publish.ackedAt < latest.sentAt) {
      const detail = `${publish.key} was acknowledged before ${latest.key} was sent, but is stored after it`;
      yield { kind: 'reordered', detail };
    }
    if (!latest || publish.sentAt > latest.sentAt) latest = publish;
  }
}

/** A request that was given up on may commit after the last acknowledged one, when nobody listens. */
const keysDue = (owed: Publish[]): string[] =>
  owed.slice(0, owed.findLastIndex(({ ackedAt }) => ackedAt !== null) + 1).map(({ key }) => key);

function* checkHearing({ name, channels, keys }: Hearing, stored: Publish[]): Generator<Violation> {
  const owed = stored.filter(({ channel }) => channels.includes(channel));
  const places = new Map(owed.map(({ key }, place) => [key, place]));
  yield* checkOnceEach(name, keys, keysDue(owed), new Set(places.keys()));

  let previous = { key: '', place: -1 };
  for (const key of new Set(keys)) {
    const place = places.get(key);
    if (place === undefined) continue;
    if (place < previous.place) {
      yield { kind: 'reordered', detail: `${name} heard ${key} after ${previous.key}` };
    }
    previous = { key, place };
  }
}

/** Webhooks come in any order, and may come again, but only with the id that they had. */
function* checkWebhooks(
  { name, channels, requests }: Webhooks,
  stored: Publish[],
): Generator<Violation> {
  const owed = stored.filter(({ channel }) => channels.includes(channel));
  const messages = [
    ...new Map(requests.map(({ id, key }) => [`${id} ${key}`, { id, key }])).values(),
  ];
  const [ids, keys] = [messages.map(({ id }) => id), messages.map(({ key }) => key)];
  yield* checkOnceEach(name, keys, [], new Set(owed.map(({ key }) => key)));
  yield* checkOnceEach(name, ids, [], new Set(ids));
  const taken = new Set(requests.filter(({ isTaken }) => isTaken).map(({ key }) => key));
  yield* checkOnceEach(name, [...taken], keysDue(owed), taken);
}

/** Empty if every subscriber heard, once and in one order, all that was acknowledged. */
export function check({ publishes, stored, hearings, webhooks, incidents }: History): Violation[] {
  const byKey = new Map(publishes.map((publish) => [publish.key, publish]));
  const acknowledged = publishes.filter(({ ackedAt }) => ackedAt !== null).map(({ key }) => key);
  const inOrder = [...new Set(stored)].flatMap((key) => byKey.get(key) ?? []);
  const isEmpty = acknowledged.length === 0 || hearings.length === 0;
  return [
    ...checkOnceEach('the database', stored, acknowledged, new Set(byKey.keys())),
    ...checkStoredOrder(inOrder),
    ...hearings.flatMap((hearing) => [...checkHearing(hearing, inOrder)]),
    ...webhooks.flatMap((receiver) => [...checkWebhooks(receiver, inOrder)]),
    ...[...incidents, ...(isEmpty ? ['nothing was published and heard'] : [])].map(
      (detail): Violation => ({ kind: 'incident', detail }),
    ),
  ];
}
