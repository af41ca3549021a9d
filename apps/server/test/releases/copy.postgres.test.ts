import { expect, onTestFinished, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase } from '#testing/database';
import { startHub } from '#testing/hub';
import { RELEASES } from './releases.js';
import { Served } from './served.js';

test.each(RELEASES)('migrate-to-postgres copies an upgraded file of $name', async (release) => {
  const record = release.record('sqlite');
  const file = await createDatabase('sqlite');
  onTestFinished(() => file.remove());
  await release.restore(file);
  await (await Storage.open(file.options)).close();
  const hub = await startHub({ replicas: 0, env: record.settings });

  const copy = hub.run(['migrate-to-postgres', '--from', file.path]);

  expect(await copy.exited, copy.output).toBe(0);
  await new Served(release, (await hub.serve()).url, record).expectWhole();
});
