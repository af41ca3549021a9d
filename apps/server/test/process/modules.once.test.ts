import 'reflect-metadata';
import { expect, test } from 'vitest';
import { AppModule } from '../../src/app.module.js';
import { EnvReader } from '../../src/platform/settings/env-reader.js';
import { Settings } from '../../src/platform/settings/settings.js';

const listOf = (entry, key) => [
  ...(Reflect.getMetadata(key, entry.module ?? entry) ?? []),
  ...(entry[key] ?? []),
];

const isStores = (entry) => entry.module?.name === 'StoresModule';

const needsOf = (provider) =>
  provider.inject ?? Reflect.getMetadata('design:paramtypes', provider.useClass ?? provider) ?? [];

// Nest refuses to start a module that lacks a store. This finds one that has a store too many.
test('a module asks only for the stores that it uses', () => {
  const modules = new Set([AppModule.with({ settings: new Settings(new EnvReader({})) } as any)]);
  const unused = [];
  for (const entry of modules) {
    const imports = listOf(entry, 'imports');
    const needed = [
      entry.module ?? entry,
      ...listOf(entry, 'providers'),
      ...listOf(entry, 'controllers'),
    ].flatMap(needsOf);
    for (const { provide } of imports.filter(isStores).flatMap((it) => it.providers)) {
      if (!needed.includes(provide))
        unused.push(`${(entry.module ?? entry).name}: ${provide.name}`);
    }
    for (const it of imports) if (!isStores(it)) modules.add(it);
  }
  expect(modules.size).toBeGreaterThan(10);
  expect(unused).toEqual([]);
});
