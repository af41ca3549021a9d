import { describe, expect, test } from 'vitest';
import { changedValues, surfaceBreaks } from './differences.js';
import { openApiBreaks } from './openapi-breaks.js';
import { Release } from './releases.js';

const release = new Release('format-1');

describe('the comparison of OpenAPI documents', () => {
  const released = release.read('openapi.json');

  function breaksAfter(change: (parts: any) => unknown) {
    const document = structuredClone(released);
    const { paths, components } = document;
    const { get: list, post: publish } = paths['/api/notifications'];
    const { PublishBody: body, NotificationDto: item, FormFieldDto: field } = components.schemas;
    const limit = list.parameters.find(({ name }: any) => name === 'limit');
    const [takes, gives] = [body.properties, item.properties];
    change({ paths, list, publish, limit, body, item, field, takes, gives, ...components });
    return openApiBreaks(released, document);
  }

  const LIST = 'GET /api/notifications';
  const PUBLISH = 'POST /api/notifications';
  const FORM = { $ref: '#/components/schemas/FormDto' };

  test.each<[string, (parts: any) => unknown]>([
    ['GET /api/keys is gone', ({ paths }) => delete paths['/api/keys'].get],
    [`${PUBLISH} refuses member`, ({ publish }) => (publish['x-access'] = 'admin')],
    [`${LIST} query limit is gone`, ({ limit }) => (limit.name = 'count')],
    [`${LIST} requires query limit`, ({ limit }) => (limit.required = true)],
    [
      `${LIST} requires query x`,
      ({ list }) => list.parameters.push({ name: 'x', in: 'query', required: true }),
    ],
    [`${LIST} query limit has a tighter maximum`, ({ limit }) => limit.schema.maximum--],
    [`${LIST} query limit has a tighter minimum`, ({ limit }) => limit.schema.minimum++],
    [`${LIST} query limit has another default`, ({ limit }) => limit.schema.default++],
    [`${PUBLISH} header idempotency-key is gone`, ({ publish }) => publish.parameters.pop()],
    [`${PUBLISH} body is gone`, ({ publish }) => delete publish.requestBody],
    [`${PUBLISH} body.source is gone`, ({ takes }) => delete takes.source],
    [`${PUBLISH} body requires message`, ({ body }) => body.required.push('message')],
    [`${PUBLISH} body.priority refuses critical`, ({ takes }) => takes.priority.enum.pop()],
    [`${PUBLISH} body.source takes only some values`, ({ takes }) => (takes.source.enum = ['a'])],
    [`${PUBLISH} body.title has a new pattern`, ({ takes }) => (takes.title.pattern = '^a')],
    [`${PUBLISH} body.title has a tighter maxLength`, ({ takes }) => (takes.title.maxLength = 9)],
    [`${PUBLISH} body.tags has a tighter maxItems`, ({ takes }) => takes.tags.maxItems--],
    [`${PUBLISH} body.tags[] refuses string`, ({ takes }) => (takes.tags.items.type = 'number')],
    [
      `${PUBLISH} body.data refuses other fields`,
      ({ takes }) => (takes.data.additionalProperties = false),
    ],
    [
      `${PUBLISH} body.form.fields[].min refuses string`,
      ({ field }) => field.properties.min.oneOf.pop(),
    ],
    [
      `${PUBLISH} body.form.fields[].min refuses number`,
      ({ field }) => (field.properties.min.oneOf[0].type = 'integer'),
    ],
    [`${PUBLISH} 201 is gone`, ({ publish }) => delete publish.responses[201]],
    [`${PUBLISH} 429 has lost Retry-After`, ({ publish }) => delete publish.responses[429].headers],
    [`${LIST} 200 has lost application/json`, ({ list }) => delete list.responses[200].content],
    [`${LIST} 200.data[].source is gone`, ({ gives }) => delete gives.source],
    [
      `${LIST} 200.data[].form.fields[].label is gone`,
      ({ field }) => delete field.properties.label,
    ],
    [`${LIST} 200.data[] may lack id`, ({ item }) => item.required.shift()],
    [`${LIST} 200.data[].id may be integer`, ({ gives }) => (gives.id.type = 'integer')],
    [`${LIST} 200.data[].title may be null`, ({ gives }) => (gives.title.nullable = true)],
  ])('finds that %s', (expected, change) => {
    expect(breaksAfter(change)).toContain(expected);
  });

  test.each<[string, (parts: any) => unknown]>([
    ['a new route', ({ paths, list }) => (paths['/api/new'] = { get: list })],
    ['a new status', ({ publish }) => (publish.responses[202] = {})],
    ['a lower role', ({ publish }) => (publish['x-access'] = 'viewer')],
    ['an optional parameter', ({ list }) => list.parameters.push({ name: 'x', in: 'query' })],
    ['an optional field', ({ takes }) => (takes.url = { type: 'string' })],
    ['a field that becomes optional', ({ body }) => body.required.pop()],
    ['a wider bound', ({ limit }) => limit.schema.maximum++],
    ['new choices', ({ takes, gives }) => [takes, gives].map((it) => it.type.enum.push('debug'))],
    [
      'a new field in a response',
      ({ item, gives }) => item.required.push('url') && (gives.url = {}),
    ],
    [
      'a number in a response that is an integer',
      ({ schemas }) => (schemas.DeliveryDto.properties.read.type = 'integer'),
    ],
    ["3.1's nullable type", ({ gives }) => (gives.source = { type: ['string', 'null'] })],
    ["3.1's nullable reference", ({ gives }) => (gives.form = { anyOf: [FORM, { type: 'null' }] })],
    [
      "3.0's nullable reference",
      ({ gives }) =>
        (gives.form = { oneOf: [FORM, { type: 'object', nullable: true, enum: [null] }] }),
    ],
  ])('passes %s', (_, change) => {
    expect(breaksAfter(change)).toEqual([]);
  });
});

describe('the comparison of settings, commands, exports and views', () => {
  const released = release.read('surface.json');
  const breaksWith = (name: string, entry: any) =>
    surfaceBreaks(released, { ...released, [name]: entry });

  test.each([
    ['setting PORT', '65535'],
    ['setting LOG_LEVEL', 'silent'],
    ['setting COMPAT', 'klaxon'],
    ['setting OIDC_KEYS_REFRESH', '30s'],
    ['command rowcast publish', '--tag VALUE'],
    ['command rowcast listen', 'ROWCAST_TOKEN for --token'],
    ['export Rowcast of rowcast/client', 'value'],
    ['export RowcastService of rowcast/nest', '.publish'],
    ['export RowcastModule of rowcast/nest', 'static .forRootAsync'],
    ['export Inbox of rowcast/client/react', 'type'],
    ['view rowcast_publish', 'tags'],
  ])('finds that %s is gone or has lost %s, and lets it grow', (name, offer) => {
    const entry = released[name];
    const offers = entry.offers.filter((it: string) => it !== offer);

    expect(breaksWith(name, undefined)).toEqual([`${name} is gone`]);
    expect(breaksWith(name, { ...entry, offers })).toEqual([`${name} has lost ${offer}`]);
    expect(breaksWith(name, { offers: [...entry.offers, 'more'] })).toEqual([]);
  });

  test('finds a new requirement, unless it is that of a new command', () => {
    const [name, requires] = ['command rowcast watch', ['argument 1', '--channel', '--org']];
    const entry = { ...released[name], requires };

    expect(breaksWith(name, entry)).toEqual([`${name} now requires --org`]);
    expect(breaksWith('command rowcast new', entry)).toEqual([]);
  });
});

test.each([
  [{ list: [{ a: 1, b: null, c: 2 }], more: true }, []],
  [{ list: [{ a: '1', b: null }] }, ['it.list.0.a is now "1"']],
  [{ list: [{ a: 1 }] }, ['it.list.0.b is gone']],
  [{ list: [{ a: 1, b: null }, {}] }, ['it.list has 2 items, not 1']],
  [{ list: { 0: { a: 1, b: null } } }, ['it.list is of another type']],
])('a response may gain fields and differ in no other way: %j', (served, expected) => {
  expect(changedValues({ list: [{ a: 1, b: null }] }, served, 'it')).toEqual(expected);
});
