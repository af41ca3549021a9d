import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { Api } from '#testing/api';
import { ADMIN, startHub } from '#testing/hub';

const dist = (path: string) =>
  JSON.stringify(new URL(`../../../../dist/libs/persistence/src/${path}`, import.meta.url));

/** The real migrations, in a process that stops for good before the last one, holding the lock. */
const STUCK_MIGRATION = `
  import { Storage } from ${dist('index.js')};
  import { MIGRATIONS } from ${dist('sqlite/migrations/index.js')};
  MIGRATIONS.at(-1).prototype.up = () => new Promise(() => (console.log('halfway'), setInterval(() => {}, 1000)));
  await Storage.open({ databasePath: process.argv[1] });`;

test(
  'eight replicas start on an empty folder, and one is killed while migrating',
  { timeout: 180_000 },
  async () => {
    const hub = await startHub({ replicas: 0, env: { ADMIN_PASSWORD: undefined } });
    const doomed = spawn(process.execPath, [
      '--input-type=module',
      '-e',
      STUCK_MIGRATION,
      hub.database.path,
    ]);
    onTestFinished(() => void doomed.kill('SIGKILL'));
    await once(doomed.stdout, 'data');
    const starting = Promise.all(Array.from({ length: 7 }, () => hub.serve()));
    doomed.kill('SIGKILL');
    const replicas = await starting;

    const passwords = replicas.flatMap(({ output }) => /Password +(\S+)/.exec(output)?.[1] ?? []);
    expect(passwords).toHaveLength(1);
    const { token } = await hub.login({ email: ADMIN.email, password: passwords[0] }, replicas[0]);
    for (const { url } of replicas)
      expect((await new Api(url, token).get('/api/users')).data).toHaveLength(1);
  },
);
