import SwaggerParser from '@apidevtools/swagger-parser';
import { Ajv } from 'ajv';
import { beforeAll, expect, test } from 'vitest';
import { useHub } from '#testing/hub';

const hub = useHub();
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

test('every route has a summary, its security, a typed answer and its errors', () => {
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
  'the example body of POST %s works as it stands, and the answer fits its schema',
  async (path) => {
    const { requestBody, responses } = document.paths[path].post;
    const api = path === '/api/orgs' ? hub.operator : (await hub.org()).admin;
    const { status, body } = await api.post(path, firstExample(jsonOf(requestBody)));
    expect([status, body.error]).toEqual([201, undefined]);
    expectToFit(body, jsonOf(responses[201]).schema);
  },
);

/** Stricter than the document: a field that it does not mention is a failure too. */
function expectToFit(body: unknown, schema: object) {
  const closed = JSON.parse(JSON.stringify(schema), (_, part) => {
    const kinds = part?.allOf ?? part?.oneOf;
    if (part?.nullable && kinds) return { anyOf: [{ type: 'null' }, ...kinds] };
    return part?.type === 'object' && part.properties
      ? { additionalProperties: false, ...part }
      : part;
  });
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(closed);
  expect(validate(body) || validate.errors).toBe(true);
}

test('every list and its refusal fit their schemas', async () => {
  const { id } = await hub.operator.publish({ form: { fields: [{ name: 'ok', type: 'yesno' }] } });
  await hub.operator.must('POST', `/api/notifications/${id}/answer`, { values: { ok: true } });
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

test('Swagger UI is served with its assets', async () => {
  const page = await hub.anonymous.get('/api/docs');
  const assets = [...page.body.matchAll(/(?:src|href)=['"]([^'"]+)/g)].map(
    ([, url]) => new URL(url, `${hub.url}/api/docs`),
  );
  expect(assets.length).toBeGreaterThan(2);
  for (const url of assets) expect([url.origin, (await fetch(url)).status]).toEqual([hub.url, 200]);
});
