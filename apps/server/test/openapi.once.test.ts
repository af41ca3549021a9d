import SwaggerParser from '@apidevtools/swagger-parser';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Ajv } from 'ajv';
import { beforeAll, expect, test } from 'vitest';
import { useHub } from '#testing/hub';

// Short enough to wait for a `position` frame, and long enough to outlast compiling the schemas.
const hub = useHub({ env: { HEARTBEAT_MS: '4000' } });
const ajv = new Ajv({ strict: false, validateFormats: false });
let document: any;
let operations: { route: string; path: string; operation: any }[];

beforeAll(async () => {
  // Validating also resolves every reference.
  document = await SwaggerParser.validate((await hub.anonymous.get('/api/openapi.json')).body);
  operations = Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item as object).map(([method, operation]) => ({
      route: `${method} ${path}`,
      path,
      operation,
    })),
  );
});

/** What Swagger UI offers to send: the examples of a schema, put together. */
function exampleOf(schema: any): unknown {
  if ('example' in schema) return schema.example;
  if (schema.allOf) return exampleOf(schema.allOf[0]);
  if (schema.items) return [exampleOf(schema.items)];
  if (!schema.properties)
    return (
      schema.default ??
      schema.enum?.[0] ??
      { number: 0, integer: 0, boolean: true }[schema.type] ??
      'string'
    );
  return Object.fromEntries(
    Object.entries(schema.properties).map(([name, it]) => [name, exampleOf(it)]),
  );
}

const firstExample = ({ examples = {}, schema }) =>
  Object.values<any>(examples)[0]?.value ?? exampleOf(schema);

const jsonOf = (part: any) => part?.content?.['application/json'];

test('every route has a summary, its security, a typed response and its errors', () => {
  expect(Object.keys(document.components.securitySchemes)).toEqual(['bearer', 'cookie']);
  for (const { route, path, operation } of operations) {
    const statuses = Object.keys(operation.responses);
    const isClosed = operation.security.length > 0;
    const expected = [
      isClosed && '401',
      operation.requestBody && '400',
      /\{/.test(path) && '404',
    ].filter(Boolean);
    expect(operation.summary, route).toBeTruthy();
    expect(statuses, route).toEqual(
      expect.arrayContaining([expect.stringMatching(/^20[01]$/), ...expected]),
    );
    for (const response of Object.values<any>(operation.responses)) {
      expect(response.description, route).toBeTruthy();
      expect(Object.values<any>(response.content ?? {})[0]?.schema, route).toBeDefined();
    }
  }
});

test.each([
  '/api/notifications',
  '/api/notifications/batch',
  '/api/notify',
  '/api/channels',
  '/api/users',
  '/api/keys',
  '/api/orgs',
])(
  'the example body of POST %s works as it stands, and the response fits its schema',
  async (path) => {
    const { requestBody, responses } = document.paths[path].post;
    const api = path === '/api/orgs' ? hub.operator : (await hub.org()).admin;
    const { status, body } = await api.post(path, firstExample(jsonOf(requestBody)));
    expect([status, body.error]).toEqual([201, undefined]);
    expectToFit(body, jsonOf(responses[201]).schema);
  },
);

/** Checks it against the schema as served. A field that the schema does not mention fails too. */
function expectToFit(body: unknown, schema: object) {
  const validate = ajv.compile(schema);
  expect(validate(body) || validate.errors, JSON.stringify(body)).toBe(true);
  expect(unmentioned(body, schema)).toEqual([]);
}

function unmentioned(value: any, schema: any): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const choices = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  if (choices)
    return unmentioned(
      value,
      choices.find((it) => ajv.validate(it, value)),
    );
  if (schema.items) return value.flatMap((item) => unmentioned(item, schema.items));
  if (!schema.properties || schema.additionalProperties) return [];
  return Object.entries(value).flatMap(([name, field]) =>
    schema.properties[name] ? unmentioned(field, schema.properties[name]) : [name],
  );
}

test("Redocly's recommended rules find nothing", async () => {
  const source = await (await fetch(`${hub.url}/api/openapi.json`)).text();
  const config = await createConfig({ extends: ['recommended'] });
  const problems = await lintFromString({ source, config });
  expect(problems.map(({ message, location }) => `${location[0].pointer}: ${message}`)).toEqual([]);
});

test('counts are integers', () => {
  const { PageMeta, UnreadDto, DeliveryDto } = document.components.schemas;
  const counts = [
    PageMeta.properties.limit,
    UnreadDto.properties.unread,
    DeliveryDto.properties.read,
  ];
  expect(counts.map(({ type }) => type)).toEqual(['integer', 'integer', 'integer']);
});

test('every kind of frame fits its schema', async () => {
  const { ClientFrame, ServerFrame } = document.components.schemas;
  const { admin } = await hub.org();
  const { id } = await admin.publish();
  const socket = await admin.socket();
  for (const frame of [
    { type: 'auth', token: admin.token },
    { type: 'subscribe', channels: ['general', ' '], since: '1-elsewhere', ref: 1 },
    { type: 'subscribe_all' },
    { type: 'unsubscribe', channel: 'general' },
    { type: 'publish', data: { channel: 'general', title: 'Hello' }, ref: 'a' },
    { type: 'ack', ids: [id] },
    { type: 'ping' },
  ]) {
    expectToFit(frame, ClientFrame);
    socket.send(frame);
  }
  await socket.next('pong');
  await admin.must('POST', '/api/notify', { channel: 'general', payload: '42' });
  await admin.must('POST', `/api/inbox/${id}/read`);

  const types = ServerFrame.allOf[0].oneOf.map(({ properties }) => properties.type.enum[0]);
  await expect.poll(() => types.filter((it) => socket.ofType(it).length === 0)).toEqual([]);
  for (const frame of socket.frames) expectToFit(frame, ServerFrame);
  expect(ajv.validate(ServerFrame, { type: 'notify', channel: 'general' })).toBe(false);
  await socket.close();
});

test('every list and its refusal fit their schemas', async () => {
  const { id } = await hub.operator.publish({ form: { fields: [{ name: 'ok', type: 'yesno' }] } });
  await hub.operator.must('POST', `/api/notifications/${id}/answer`, { values: { ok: true } });
  await hub.operator.publish({ recipient: hub.operator.id });
  await hub.defaultOrg.key();
  const lists = operations.filter(
    ({ route, operation }) => /^get [^{]+$/.test(route) && jsonOf(operation.responses[200]),
  );
  expect(lists.length).toBeGreaterThan(10);
  for (const { path, operation } of lists) {
    for (const api of [hub.operator, hub.anonymous]) {
      const { status, body } = await api.get(path);
      expectToFit(body, jsonOf(operation.responses[status]).schema);
    }
  }
});

test('the warning of an ignored query fits, with and without other meta', async () => {
  const { admin } = await hub.org();
  for (const path of ['/api/auth/me', '/api/inbox/away']) {
    const { body } = await admin.get(`${path}?full=1`);
    expect(body.meta.warnings).toHaveLength(1);
    expectToFit(body, jsonOf(document.paths[path].get.responses[200]).schema);
  }
});

test('Swagger UI is served with its assets', async () => {
  const page = await hub.anonymous.get('/api/docs');
  const assets = [...page.body.matchAll(/(?:src|href)=['"]([^'"]+)/g)].map(
    ([, url]) => new URL(url, `${hub.url}/api/docs`),
  );
  expect(assets.length).toBeGreaterThan(2);
  for (const url of assets) expect([url.origin, (await fetch(url)).status]).toEqual([hub.url, 200]);
});
