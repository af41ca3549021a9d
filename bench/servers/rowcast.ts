import { access } from 'node:fs/promises';
import { packageVersion } from '../host/installed.js';
import { Hub, mainOf } from './hub.js';
import { describePostgres, startFlushingPostgres } from './postgres.js';
import type { Server } from './server.js';

export const rowcast: Server<Hub> = {
  async describe() {
    await access(mainOf()).catch(() => {
      throw new Error('it is not built (npm run build)');
    });
    return `Rowcast ${await packageVersion('.')}`;
  },
  start: (options) => Hub.start(options),
};

export const rowcastOnPostgres: Server<Hub> = {
  describe: async () => `${await rowcast.describe()} on ${describePostgres()}`,
  start: async (options) =>
    Hub.start({ ...options, databaseUrl: await startFlushingPostgres(options.sandbox) }),
};
