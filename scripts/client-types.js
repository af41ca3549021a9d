// Generates the client's types from the built hub's OpenAPI document. With --check, only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { throwawayHub } from './throwaway-hub.js';

const TARGET = 'libs/client/src/openapi.ts';
const HEADER = '// Generated from the OpenAPI document by `npm run client:types`. Do not edit.\n\n';

// The dialects' routes are for other servers' clients.
const hub = throwawayHub({ PORT: '0', COMPAT: 'none' });
const document = await (await fetch(`${await hub.url}/api/openapi.json`)).json();
await hub.stop();

// Every failure has the one shape that the client turns into an error, so only successes are typed.
for (const operation of Object.values(document.paths).flatMap(Object.values)) {
  const responses = Object.entries(operation.responses);
  operation.responses = Object.fromEntries(responses.filter(([status]) => status < 300));
}
const types = HEADER + astToString(await openapiTS(document, { defaultNonNullable: false }));

if (!process.argv.includes('--check')) {
  writeFileSync(TARGET, types);
} else if (readFileSync(TARGET, 'utf8').replaceAll('\r\n', '\n') !== types) {
  console.error(`${TARGET} is stale. Run \`npm run client:types\` and commit the result.`);
  process.exit(1);
}
