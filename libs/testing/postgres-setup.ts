import type { TestProject } from 'vitest/node';
import { startPostgres } from './postgres-server.js';

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

/** One server for the whole run. Each hub gets a database on it. */
export default async function setup(project: TestProject) {
  const server = await startPostgres({ max_connections: '300' });
  project.provide('postgresUrl', server.url);
  return () => server.stop();
}
