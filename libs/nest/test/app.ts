import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DataSource } from 'typeorm';
import { onTestFinished } from 'vitest';
import { createDatabase, type TestDatabase } from '../../testing/database.js';
import { Listen, RowcastModule, RowcastService } from '../src/index.js';

export async function useDatabase() {
  const database = await createDatabase();
  onTestFinished(() => database.remove());
  return database;
}

export const optionsFor = ({ path, url }: TestDatabase) => ({
  databasePath: path,
  databaseUrl: url ?? undefined,
});

/** Starts a module with this metadata, and closes it with the test. */
export async function startModule(metadata: Parameters<typeof Module>[0]) {
  @Module(metadata)
  class AppModule {}
  const logs: string[] = [];
  const record = (line: unknown) => logs.push(String(line));
  const app = await NestFactory.createApplicationContext(AppModule, {
    abortOnError: false,
    logger: { log() {}, warn: record, error: record },
  });
  onTestFinished(() => app.close());
  return { app, logs, rowcast: app.get(RowcastService) };
}

export function startApp(database: TestDatabase, providers: any[] = [], options = {}) {
  const imports = [RowcastModule.forRoot({ ...optionsFor(database), ...options })];
  return startModule({ imports, providers });
}

/** A provider class that records the payloads that `handle` got through. */
export function recorder(
  channel: string,
  options = {},
  handle = (payload: string): any => payload,
) {
  return class Recorder {
    static readonly heard: string[] = [];

    @Listen(channel, options)
    async receive({ payload }: any) {
      await handle(payload);
      Recorder.heard.push(payload);
    }
  };
}

/** The application's own TypeORM data source. */
export async function openDataSource({ path, url }: TestDatabase) {
  const source = new DataSource(
    url ? { type: 'postgres', url } : { type: 'sqlite', database: path, busyTimeout: 10_000 },
  );
  onTestFinished(() => source.destroy());
  return source.initialize();
}
