import { beforeAll, describe, expect, test } from 'vitest';
import { readSurface } from '../../../../scripts/release/surface.js';
import { surfaceBreaks } from './differences.js';
import { openApiBreaks } from './openapi-breaks.js';
import { CURRENT, RELEASES } from './releases.js';

let current: any;
beforeAll(async () => {
  const earlier = RELEASES.map((release) => release.read('surface.json'));
  current = await readSurface(CURRENT, earlier);
}, 120_000);

describe.each(RELEASES)('a program written against $name', (release) => {
  test('finds every route, parameter, field and status', () => {
    const breaks = openApiBreaks(release.read('openapi.json'), current.openapi);
    expect(release.uncorrected(breaks)).toEqual([]);
  });

  test('finds every setting, command, flag, export and view column', () => {
    const breaks = surfaceBreaks(release.read('surface.json'), current.surface);
    expect(release.uncorrected(breaks)).toEqual([]);
  });
});
