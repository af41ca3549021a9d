// Bundles <rowcast-inbox> into the one file that the hub serves, with a compressed copy.
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';

const FILE = 'dist/apps/embed/inbox.js';

const { output } = await build({
  input: 'libs/client/src/element/index.ts',
  platform: 'browser',
  output: { file: FILE, minify: true },
});
writeFileSync(`${FILE}.gz`, gzipSync(output[0].code, { level: 9 }));
