import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkDraft, DEFAULT_LIMITS, RowcastError } from '#domain';
import { fitDraft } from '../../src/features/hooks/fitting/draft.js';
import { PublishBody } from '../../src/features/notifications/requests.dto.js';
import { parse } from '../../src/platform/input/parse.js';
import * as gotify from '../../src/transports/gotify/message.js';
import * as ntfy from '../../src/transports/ntfy/message.js';
import { parametersOf } from '../../src/transports/ntfy/parameters.js';
import { multipart, read } from './read.js';

const RUNS = { seed: 1, numRuns: 400 };

const NAMES =
  `alerts labels annotations summary severity fingerprint startsAt status generatorURL text
  blocks attachments elements fields type title message url tags specversion id source data data_base64
  heartbeat monitor msg issue commits payload actions click priority extras __proto__ toString`.split(
    /\s+/,
  );
const PIECES = [
  ...'\0\ud800\r\n "\\<>|%=&+;,😀é',
  'https://a.example/',
  'view',
  'header',
  '{{id}}',
];

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...PIECES) }),
  fc.constantFrom(...PIECES).map((piece) => piece.repeat(700)),
);
const name = fc.oneof({ arbitrary: fc.constantFrom(...NAMES), weight: 9 }, text);
const { json, record } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.double(), fc.boolean(), fc.constant(null)),
    fc.array(tie('json'), { maxLength: 3 }),
    tie('record'),
  ),
  record: fc.dictionary(name, tie('json'), { maxKeys: 6 }),
})) as { json: fc.Arbitrary<unknown>; record: fc.Arbitrary<object> };

const withAny = (shape: Record<string, fc.Arbitrary<unknown>>) =>
  fc.tuple(record, fc.record(shape)).map(([any, known]) => ({ ...any, ...known }));
const some = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 1, maxLength: 3 });
const event = withAny({ specversion: text, id: text, source: text, data: json });

const document = fc.oneof(
  json,
  withAny({ alerts: some(withAny({ labels: record, annotations: record })) }),
  fc.record({ blocks: some(record), attachments: some(record) }),
  withAny({ heartbeat: withAny({ status: json }), monitor: record, msg: text }),
  event,
  some(event),
);

const headers = fc.record(
  {
    'content-type': fc.constantFrom(
      'application/json',
      'application/x-www-form-urlencoded',
      'multipart/form-data; boundary=a',
      'multipart/form-data',
      'text/plain; charset=utf-16',
      'text/plain; charset=shift_jis',
      'text/plain; charset=constructor',
    ),
    'x-github-event': fc.string(),
    'ce-specversion': fc.string(),
    'ce-id': fc.string(),
    'ce-source': fc.string(),
  },
  { requiredKeys: [] },
);

const limits = fc.oneof(
  fc.constant(DEFAULT_LIMITS),
  fc.record({
    maxTitleCharacters: fc.integer({ min: 1, max: 30 }),
    maxMessageBytes: fc.integer({ min: 1, max: 200 }),
    maxDataBytes: fc.integer({ min: 1, max: 300 }),
    maxDataDepth: fc.integer({ min: 1, max: 4 }),
    maxChannels: fc.constant(1),
  }),
);

/** By the rules of POST /api/notifications. */
function expectPublishable(draft: object, given = DEFAULT_LIMITS) {
  const parsed = parse(PublishBody, JSON.parse(JSON.stringify(draft)));
  expect(() => checkDraft(parsed, given, '')).not.toThrow();
}

test('any body becomes drafts that may be published, whatever the limits', async () => {
  const body = fc.oneof({ arbitrary: document, weight: 4 }, text, fc.uint8Array());
  const template = fc.constantFrom(null, '{{id}} {{data}}', '{{__proto__}}{{text.length}}');
  const options = fc.record({ limits, title: template, message: template });
  const property = fc.asyncProperty(body, headers, options, async (...request) => {
    const drafts = await read(...request);
    expect(drafts.length).toBeGreaterThan(0);
    for (const draft of drafts) expectPublishable(draft, request[2].limits);
  });
  await fc.assert(property, RUNS);
});

test('so does a multipart form with any piece of it replaced', async () => {
  const [random, type] = await multipart({ title: 'One', file: new Blob(['Two']) });
  const boundary = type['content-type'].split('=')[1];
  const form = String(random).replaceAll(boundary, 'a');
  const place = fc.nat(form.length);
  const property = fc.asyncProperty(place, place, fc.string(), async (from, to, piece) => {
    const damaged = form.slice(0, from) + piece + form.slice(to);
    const [draft] = await read(damaged, { 'content-type': 'multipart/form-data; boundary=a' });
    expectPublishable(draft);
  });
  await fc.assert(property, RUNS);
});

test("ntfy's and Gotify's fields become such a draft, or a refusal", () => {
  const readers = [
    ntfy.draftOf,
    (fields) => ntfy.draftOf(parametersOf(fields, fields)),
    gotify.draftOf,
  ];
  const property = fc.property(withAny({ message: text, actions: json }), (fields) => {
    for (const draftOf of readers) {
      let loose;
      try {
        loose = draftOf(JSON.parse(JSON.stringify(fields)));
      } catch (error) {
        expect(error).toBeInstanceOf(RowcastError);
        continue;
      }
      expectPublishable(fitDraft(loose, { channel: 'a', untitled: 'Key' }, DEFAULT_LIMITS));
    }
  });
  fc.assert(property, RUNS);
});
