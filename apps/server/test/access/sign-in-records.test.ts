import { pino } from 'pino';
import sql, { raw } from 'sql-template-tag';
import { expect, onTestFinished, test } from 'vitest';
import { unavailable } from '#domain';
import { Storage } from '#persistence';
import { createDatabase, ENGINE } from '#testing/database';
import { SignInRecords } from '../../src/features/accounts/credentials/sign-in-records.js';
import { ErrorLog } from '../../src/platform/logging/error-log.js';
import { PublicErrors } from '../../src/platform/logging/public-errors.js';

const FILL_DISK = {
  sqlite: ['PRAGMA max_page_count = 1', 'CREATE TABLE filler AS SELECT zeroblob(10000000)'],
  postgres: [`DO $$ BEGIN RAISE disk_full; END $$`],
}[ENGINE];

test('a record is tried again after an outage, and only logged after any other error', async () => {
  const database = await createDatabase();
  const storage = await Storage.open(database.options);
  onTestFinished(() => storage.close().then(() => database.remove()));
  const logs: any[] = [];
  const logger = pino({}, { write: (line) => logs.push(JSON.parse(line)) });
  const errors = new PublicErrors(storage.monitor, new ErrorLog(storage.monitor, logger));
  const records = new SignInRecords(errors, logger);
  const write = (work: (tx: any) => Promise<unknown>) => storage['database'].write('default', work);
  const failures = {
    bug: () => write((tx) => tx.query(sql`SELECT * FROM nowhere`)),
    busy: () => Promise.reject(unavailable('Too many writes are waiting.')),
    full: () =>
      write(async (tx) => {
        for (const statement of FILL_DISK) await tx.query(raw(statement));
      }),
  };

  const attempts = { bug: 0, busy: 0, full: 0 };
  for (const [target, fail] of Object.entries(failures)) {
    const summary = { action: 'auth.login', org: 'default', target, address: null } as const;
    await records.keep(summary, async () => ++attempts[target] === 1 && fail());
  }

  // Retries come in the order of the failures, so the bug's would have been first.
  await expect.poll(() => attempts.full).toBe(2);
  expect(attempts).toEqual({ bug: 1, busy: 2, full: 2 });
  expect(logs).toContainEqual(
    expect.objectContaining({ target: 'bug', msg: expect.stringContaining('audit log') }),
  );
});
