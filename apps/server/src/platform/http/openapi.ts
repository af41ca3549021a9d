import { basename } from 'node:path/posix';
import type { INestApplication, Type } from '@nestjs/common';
import {
  DocumentBuilder,
  getSchemaPath,
  type OpenAPIObject,
  type OperationObject,
  type ReferenceObject,
  type ResponseObject,
  type SchemaObject,
  SwaggerModule,
} from '@nestjs/swagger';
import type { ErrorCode } from '#domain';
import { type Access, ACCESS_EXTENSION, DEFAULT_ACCESS } from '../access/access.decorators.js';
import { SESSION_COOKIE } from '../access/headers.js';
import { VERSION } from '../version.js';
import { STATUS_OF } from './envelope.js';
import { errorResponse, Failure } from './error-responses.js';
import { exactSchema } from './exact-schema.js';

/** What travels on a socket, which no route declares. */
export interface Frames {
  models: Type[];
  schemas: Record<string, SchemaObject> & Record<'ClientFrame' | 'ServerFrame', SchemaObject>;
}

const INTRODUCTION = `Publish on any replica, hear it on every replica, resume with nothing lost.

Sign in with \`POST /api/auth/login\`: the cookie that it sets lets you try every route from this page.
Programs send \`Authorization: Bearer\` with a token or an API key.

Every answer is \`{success, data?, error?, meta?}\`. The org is always that of the credential, and
another org's id answers 404. Each route's \`x-access\` is the least role that may call it.
Live delivery is at \`/ws\` (WebSocket) and \`GET /api/stream\` (server-sent events); the schemas
\`ClientFrame\` and \`ServerFrame\` describe their frames.`;

const WEBSOCKET = {
  path: '/ws',
  sends: { $ref: getSchemaPath('ServerFrame') },
  receives: { $ref: getSchemaPath('ClientFrame') },
};

/** The only refusal of a route that is open and takes nothing. */
const MALFORMED = {
  description: 'The request is not well-formed HTTP, or its headers are too large.',
  content: { 'application/json': { schema: { type: 'object' } } },
};

const LOW_ROLE: Partial<Record<Access, string>> = {
  viewer: 'The caller is a guest. ',
  member: 'The caller is not a member. ',
  admin: 'The caller is not an admin. ',
  operator: 'The caller is not an operator. ',
};

/** The refusals that follow from who may call a route and what it takes. */
function commonErrors(
  path: string,
  operation: OperationObject,
  access: Access,
): [ErrorCode, string | false][] {
  const takesInput = Boolean(operation.requestBody ?? operation.parameters?.length);
  const isOpen = access === 'public';
  return [
    [
      'invalid',
      takesInput && 'A field is missing, misspelt or not allowed; `meta.fields` names each.',
    ],
    ['unauthorized', !isOpen && 'The credential is missing, expired or revoked.'],
    ['forbidden', !isOpen && `${LOW_ROLE[access] ?? ''}A cookie from another site is refused.`],
    [
      'not_found',
      path.includes('{') && 'There is no such thing in this org, or it is hidden from the caller.',
    ],
    ['too_large', Boolean(operation.requestBody) && 'The body is over the size limit.'],
    ['unavailable', (!isOpen || takesInput) && 'The database is busy, full or unreachable.'],
  ];
}

const WARNINGS: SchemaObject = {
  type: 'array',
  items: { type: 'string' },
  description: 'Names each query parameter that was ignored, since the route takes none.',
};

/** Adds what IgnoredQuery may put into the envelope. */
function admitWarnings({ parameters, responses }: OperationObject, document: OpenAPIObject): void {
  if (parameters?.some((it) => 'in' in it && it.in === 'query')) return;
  for (const [status, response] of Object.entries(responses)) {
    const json = (response as ResponseObject).content?.['application/json'];
    const envelope = (json?.schema as SchemaObject | undefined)?.properties;
    if (!status.startsWith('2') || !envelope?.success) continue;
    const meta = (envelope.meta ?? { $ref: getSchemaPath('WarningsMeta') }) as ReferenceObject;
    envelope.meta = meta;
    const schemas = ((document.components ??= {}).schemas ??= {});
    const model = (schemas[basename(meta.$ref)] ??= { type: 'object' }) as SchemaObject;
    model.properties = { ...model.properties, warnings: WARNINGS };
  }
}

function complete(document: OpenAPIObject, frames: Frames): OpenAPIObject {
  for (const [path, item] of Object.entries(document.paths)) {
    for (const operation of Object.values(item) as (OperationObject & {
      [ACCESS_EXTENSION]?: Access;
    })[]) {
      const access = (operation[ACCESS_EXTENSION] ??= DEFAULT_ACCESS);
      operation.security = access === 'public' ? [] : [{ bearer: [] }, { cookie: [] }];
      for (const [code, cause] of commonErrors(path, operation, access)) {
        if (cause) operation.responses[STATUS_OF[code]] ??= errorResponse(code, cause);
      }
      admitWarnings(operation, document);
      const statuses = Object.keys(operation.responses);
      if (!statuses.some((it) => it.startsWith('4'))) operation.responses['4XX'] = MALFORMED;
    }
  }
  const models = Object.entries({ ...document.components?.schemas, ...frames.schemas }).map(
    ([name, schema]) => [name, exactSchema(schema as SchemaObject)] as const,
  );
  return {
    ...document,
    components: { ...document.components, schemas: Object.fromEntries(models) },
  };
}

export function serveOpenApi(app: INestApplication, frames: Frames, basePath: string): void {
  const base = new DocumentBuilder()
    .setTitle('Rowcast')
    .setDescription(INTRODUCTION)
    .setVersion(VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer(basePath || '/')
    .addExtension('x-websocket', WEBSOCKET)
    .addBearerAuth(
      { type: 'http', scheme: 'bearer', description: 'A token or an API key.' },
      'bearer',
    )
    .addCookieAuth(SESSION_COOKIE, { type: 'apiKey', description: 'Set by login.' }, 'cookie')
    .build();
  const options = {
    extraModels: [Failure, ...frames.models],
    operationIdFactory: (controller: string, method: string) =>
      `${controller.replace(/Controller$/, '').toLowerCase()}_${method}`,
  };
  // Built on first use, so that it does not slow the start.
  SwaggerModule.setup(
    'api/docs',
    app,
    () => complete(SwaggerModule.createDocument(app, base, options), frames),
    {
      jsonDocumentUrl: 'api/openapi.json',
      raw: ['json'],
      customSiteTitle: 'Rowcast API',
      swaggerOptions: { validatorUrl: null },
    },
  );
}
