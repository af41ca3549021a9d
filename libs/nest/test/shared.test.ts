import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Listen } from '../src/index.js';
import { optionsFor, recorder, startApp, useDatabase } from './app.js';

const SHARED = { name: 'billing', shared: true };

async function send(rowcast, ...payloads: string[]) {
  for (const payload of payloads) await rowcast.notify('orders', payload);
}

test('one instance handles each message, and the next goes on where it stopped', async () => {
  const database = await useDatabase();
  // Longer than the test, so only a lease that is given up at shutdown lets it pass.
  const options = { ...SHARED, leaseMs: 600_000 };
  const [First, Second] = [recorder('orders', options), recorder('orders', options)];
  const Other = recorder('orders', { ...options, name: 'shipping' });
  const first = await startApp(database, [First]);
  const second = await startApp(database, [Second, Other]);

  await send(second.rowcast, 'a', 'b');
  await expect.poll(() => [First.heard, Other.heard].join()).toBe('a,b,a,b');
  await first.app.close();
  await send(second.rowcast, 'c');
  await expect.poll(() => Second.heard).toEqual(['c']);
  expect([...first.logs, ...second.logs]).toEqual([]);
});

test('an instance that cannot read its place gives the lease back', async () => {
  const database = await useDatabase();
  const options = { ...SHARED, leaseMs: 600_000 };
  const Second = recorder('orders', options);
  const first = await startApp(database, [recorder('orders', options)]);
  const second = await startApp(database, [Second]);
  const db = database.connect();

  await db.query('ALTER TABLE rowcast_listeners RENAME TO hidden');
  await first.app.close();
  await expect.poll(() => second.logs.join()).toContain('rowcast_listeners');
  await db.query('ALTER TABLE hidden RENAME TO rowcast_listeners');

  await send(second.rowcast, 'a');
  await expect.poll(() => Second.heard).toEqual(['a']);
});

test('a call that takes longer than the lease keeps it', async () => {
  const database = await useDatabase();
  let finish: any;
  const options = { ...SHARED, leaseMs: 1500 };
  const Slow = recorder('orders', options, () => new Promise((resolve) => (finish = resolve)));
  const Idle = recorder('orders', options);
  const { rowcast } = await startApp(database, [Slow]);
  await startApp(database, [Idle]);
  await send(rowcast, 'a');

  const db = database.connect();
  const renewals = async () => (await db.query('SELECT renewals FROM rowcast_leases'))[0].renewals;
  await expect.poll(renewals).toBeGreaterThan(5);
  finish();
  await expect.poll(() => Slow.heard).toEqual(['a']);
  expect(Idle.heard).toEqual([]);
});

test('a holder that was paused is replaced, and then neither goes on nor moves the place back', async () => {
  const database = await useDatabase();
  const script = fileURLToPath(new URL('pausing-instance.js', import.meta.url));
  const paused = spawn(process.execPath, [script, JSON.stringify(optionsFor(database))], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(paused, 'exit');
  onTestFinished(async () => void (paused.kill('SIGKILL') && (await exited)));
  const printed: string[] = [];
  createInterface(paused.stdout).on('line', (line) => printed.push(line));
  await expect.poll(() => printed, { timeout: 40_000 }).toEqual(['started']);

  const db = database.connect();
  await db.query(`
    INSERT INTO rowcast_notify (channel, payload)
    VALUES ('orders', 'pause'), ('orders', 'b'), ('orders', 'c')`);
  await expect.poll(() => printed).toEqual(['started', 'pause']);

  // Only now, or on a busy machine it could take the short lease before the pause.
  const Next = recorder('orders', SHARED);
  const { app } = await startApp(database, [Next]);
  await expect.poll(() => Next.heard).toEqual(['pause', 'b', 'c']);
  const [{ id }] = await db.query(`SELECT id FROM rowcast_feed WHERE payload = 'c'`);
  const saved = async () => (await db.query('SELECT cursor FROM rowcast_listeners'))[0].cursor;
  await expect.poll(saved).toMatch(new RegExp(`^${id}-`));

  paused.stdin.write('\n');
  await expect.poll(() => printed.at(-1)).toContain('has lost its lease');
  await app.close();
  await send((await startApp(database)).rowcast, 'd');
  await expect.poll(() => printed.at(-1)).toBe('d');
  expect(printed).toEqual(['started', 'pause', expect.stringContaining('lost its lease'), 'd']);
});

test('a shared listener needs a name, and a lease that ends', () => {
  expect(() => Listen('a', { shared: true })).toThrow('a shared listener needs a name');
  expect(() => Listen('a', { ...SHARED, leaseMs: NaN })).toThrow('leaseMs must be a number above');
  expect(() => Listen('a', { ...SHARED, leaseMs: Infinity })).toThrow('leaseMs must be at most');
});
