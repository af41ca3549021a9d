import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'rolldown';

const UNBUNDLED = '\0unbundled:';

/** A script cannot import, so Node's own modules and the native driver come through `require`. */
const requireUnbundled: Plugin = {
  name: 'require-unbundled',
  resolveId: {
    filter: { id: /^[^.]/ },
    handler(id, _, { kind }) {
      if (!isBuiltin(id) && id !== 'sqlite3') return null;
      return kind === 'require-call' ? { id, external: true } : UNBUNDLED + id;
    },
  },
  load: {
    filter: { id: new RegExp(`^${UNBUNDLED}`) },
    handler: (id) => `module.exports = require(${JSON.stringify(id.slice(UNBUNDLED.length))});`,
  },
};

/** Each module goes on finding the files that lie beside it. */
const keepLocations: Plugin = {
  name: 'keep-locations',
  transform: {
    filter: { code: /import\.meta\.url|__dirname/ },
    handler: (code, id) =>
      code
        .replaceAll('import.meta.url', JSON.stringify(pathToFileURL(id).href))
        .replaceAll(/(?<!(const|let|var) )\b__dirname\b/g, JSON.stringify(dirname(id))),
  },
};

/** A program and all that it loads, as the source of one function. No code is left out or minified. */
export async function bundle(input: string) {
  const { output } = await build({
    input,
    // With 'node', Rolldown's own helpers would import a module.
    platform: 'neutral',
    resolve: { mainFields: ['main'], conditionNames: ['node'] },
    plugins: [requireUnbundled, keepLocations],
    treeshake: false,
    write: false,
    // Nest and TypeORM name many optional packages that are not installed.
    checks: { unresolvedImport: false },
    output: {
      codeSplitting: false,
      // Migrations and OpenAPI schemas are known by the names of their classes.
      keepNames: true,
      polyfillRequire: false,
      comments: false,
    },
  });
  const body = output[0].code.replace(/^#!.*/, '').replace(/^export \{\};$/m, '');
  return `(async function (require) {'use strict';${body}\n})`;
}
