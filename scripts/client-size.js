// Fails if the client with its hooks, or the element, is too large as a browser would get it.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';

function check(name, bytes, limit) {
  console.log(`${name} is ${bytes} bytes minified and gzipped; the limit is ${limit}.`);
  if (bytes > limit) process.exitCode = 1;
}

const { output } = await build({
  input: ['index', 'react/index'].map((entry) => resolve(`libs/client/dist/${entry}.js`)),
  // `<Inbox/>` fetches the element when it is first shown. Any other way to it counts here.
  external: (id, importer) =>
    id === 'react' || (id === '../element/index.js' && importer.endsWith('inbox.js')),
  platform: 'browser',
  output: { minify: true, comments: false },
  write: false,
  logLevel: 'silent',
});
const bytes = output.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
check('rowcast-client', bytes, 10_000);
check('<rowcast-inbox>', statSync('dist/apps/embed/inbox.js.gz').size, 30_000);
