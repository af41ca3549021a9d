import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ADMIN, startHub, useHub } from '#testing/hub';

const HOUR = 3_600_000;
const TEN_YEARS = 3650 * 24 * HOUR;

const hub = useHub({ env: { TRANSIENT_RETENTION: '50ms', NOTIFICATION_RETENTION: '30d' } });

const count = async (db, rows: string) =>
  Number((await db.query(`SELECT count(*) AS n FROM ${rows}`))[0].n);

/** Table, key, and how it writes a time. */
const LOGS = [
  ['rowcast_feed', 'id', (ms: number) => ms],
  ['rowcast_notifications', 'seq', (ms: number) => `'${new Date(ms).toISOString()}'`],
  ['rowcast_receipts', 'seq', (ms: number) => `'${new Date(ms).toISOString()}'`],
  ['rowcast_audit', 'id', (ms: number) => `'${new Date(ms).toISOString()}'`],
] as const;

test('rows dated ahead go once a later row has expired; one dated behind takes none with it', async () => {
  const org = await hub.org();
  const db = hub.database.connect();
  const stages: number[][] = [];
  for (const [index, rows] of [1200, 1, 1, 1].entries()) {
    await org.key();
    await org.admin.publishMany(rows);
    const draft = { channel: 'general', title: 'Once' };
    await org.admin.post('/api/notifications', draft, { 'idempotency-key': `key-${index}` });
    const lasts = [];
    for (const [table, key] of LOGS) {
      lasts.push((await db.query(`SELECT max(${key}) AS k FROM ${table}`))[0].k);
    }
    stages.push(lasts);
  }
  const [ahead, expired, current, behind] = stages;
  await db.takeWriteLock();
  for (const [i, [table, key, time]] of LOGS.entries()) {
    const date = (ms: number, after: number, last: number) =>
      db.query(
        `UPDATE ${table} SET created_at = ${time(ms)} WHERE ${key} > ${after} AND ${key} <= ${last}`,
      );
    await date(Date.now() + TEN_YEARS, 0, ahead[i]);
    await date(Date.now() - TEN_YEARS, ahead[i], expired[i]);
    await date(0, current[i], behind[i]);
  }
  await db.query('COMMIT');

  for (const [i, [table, key]] of LOGS.entries()) {
    await expect.poll(() => count(db, `${table} WHERE ${key} < ${expired[i]}`)).toBe(0);
  }
  expect(await org.admin.titles('/api/notifications')).toHaveLength(4);
});

test('a replica that died while its clock was ahead is neither up nor online, and is pruned', async () => {
  const { admin, slug } = await hub.org();
  const db = hub.database.connect();
  const haunt = async (id: string, aheadMs: number) => {
    const [{ heartbeat }] = await db.query('SELECT heartbeat FROM rowcast_replicas');
    const at = Date.now() + aheadMs;
    const beat = JSON.stringify({ ...JSON.parse(heartbeat), id, seenAt: at, goneAt: at + 15_000 });
    await db.takeWriteLock();
    await db.query(`INSERT INTO rowcast_replicas VALUES (?, ?, ?, ?)`, id, at, at + 15_000, beat);
    await db.query(`INSERT INTO rowcast_presence VALUES (?, ?, ?, 1, ?)`, slug, admin.id, id, at);
    await db.query('COMMIT');
  };
  await haunt('minutes', HOUR / 6);
  await haunt('years', TEN_YEARS);
  expect((await admin.get('/api/ops/online')).data).toEqual([]);
  expect((await admin.get('/api/ops/replicas')).data).toHaveLength(1);
  await expect.poll(() => count(db, `rowcast_replicas WHERE id = 'years'`)).toBe(0);
});

/** Shifts the process's wall clock by the milliseconds in the file `shift`. */
const SHIFTED_CLOCK = `
  import { readFileSync } from 'node:fs';
  const real = Date.now;
  const now = () => real() + Number(readFileSync('shift', 'utf8'));
  globalThis.Date = new Proxy(Object.assign(Date, { now }), {
    construct: (Real, args, target) => Reflect.construct(Real, args.length ? args : [now()], target),
  });`;

test('a step of the clock neither stretches nor lifts a login lock, and prunes nothing early', async () => {
  const env = {
    MAX_FAILED_LOGINS: '1',
    TRANSIENT_RETENTION: '50ms',
    NOTIFICATION_RETENTION: '30d',
  };
  const shifted = await startHub({ replicas: 0, env });
  const file = (name: string) => join(shifted.database.folder, name);
  const shift = (ms: number) => {
    writeFileSync(file('next'), String(ms));
    renameSync(file('next'), file('shift'));
  };
  shift(0);
  writeFileSync(file('clock.mjs'), SHIFTED_CLOCK);
  const replica = await shifted.serve({ NODE_OPTIONS: '--import ./clock.mjs' });
  const [operator, leaver] = [
    await shifted.login(ADMIN, replica),
    await shifted.login(ADMIN, replica),
  ];
  await operator.publish({ title: 'Kept' });
  await leaver.must('POST', '/api/auth/logout');
  const guess = () => operator.post('/api/auth/login', { ...ADMIN, password: 'a wrong guess' });
  expect((await guess()).status).toBe(401);

  const db = shifted.database.connect();
  for (const ms of [-2 * HOUR, TEN_YEARS]) {
    shift(ms);
    const { status, headers } = await guess();
    expect([status, Number(headers.get('retry-after')) <= 60]).toEqual([429, true]);
  }
  // The second of these shows that a whole round of pruning has run on the wrong date.
  for (const id of ['first', 'second']) {
    await db.query(`INSERT INTO rowcast_replicas VALUES (?, 0, 0, '{}')`, id);
    await expect.poll(() => count(db, `rowcast_replicas WHERE seen_at = 0`)).toBe(0);
  }
  shift(0);
  expect(await operator.titles('/api/notifications')).toEqual(['Kept']);
  expect((await leaver.get('/api/auth/me')).status).toBe(401);
});
