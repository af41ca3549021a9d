import type { TestProject } from 'vitest/node';
import { Storage } from '#persistence';
import { createTemplate } from './postgres-databases.js';
import { startPostgres } from './postgres-server.js';

const LIMITS = { databaseTimeoutMs: 60_000, writeTimeoutMs: 10_000, maxQueuedWrites: 20_000 };

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

async function migrate(databaseUrl: string) {
  const storage = await Storage.open({ ...LIMITS, databasePath: '', databaseUrl });
  await storage.close();
}

/** One server for the whole run. Each hub gets a database on it. */
export default async function setup(project: TestProject) {
  const server = await startPostgres({ max_connections: '300', full_page_writes: 'off' });
  await migrate(await createTemplate(server.url)).catch(async (error) => {
    await server.stop();
    throw error;
  });
  project.provide('postgresUrl', server.url);
  return () => server.stop();
}
