import { createRequire } from 'node:module';

export const { version: VERSION } = createRequire(import.meta.url)('rowcast/package.json') as {
  version: string;
};
