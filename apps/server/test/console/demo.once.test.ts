import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Api } from '#testing/api';

test('the demo runs a company on two replicas, on loopback, and leaves nothing behind', async () => {
  const env = { PORT: '0', HOST: '0.0.0.0', DATABASE_URL: 'postgres://127.0.0.1:1/real' };
  const demo = spawn(process.execPath, ['scripts/demo/main.js'], { env });
  onTestFinished(() => void demo.kill());
  let output = '';
  for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (text) => (output += text));
  await expect.poll(() => output, { timeout: 100_000 }).toContain('Ctrl+C');

  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output)!;
  const login = { email: 'admin@example.com', password: 'password123' };
  const admin = new Api(
    url,
    (await new Api(url).must('POST', '/api/auth/login', login)).data.token,
  );
  const list = async (path: string) => (await admin.get(path)).data;
  expect(await list('/api/orgs')).toHaveLength(2);
  expect(await list('/api/notifications?q=approve')).toMatchObject([{ form: {}, status: 'open' }]);
  expect((await list('/api/notifications?channel=devices')).at(-1)).toMatchObject({
    priority: 'critical',
    sender: null,
  });
  await expect
    .poll(() => list('/api/ops/replicas'))
    .toMatchObject([{ status: 'up' }, { status: 'up' }]);
  await expect.poll(() => output).toContain('Webhook to "Ticket system": The cold store');
  expect((await list('/api/destinations')).map((it) => it.unreadFor)).toEqual(['1m', '20s', null]);

  const [database] = /\S+rowcast\.db/.exec(output)!;
  expect(existsSync(database)).toBe(true);
  demo.kill('SIGINT');
  expect(await once(demo, 'exit')).toEqual([0, null]);
  expect(existsSync(database)).toBe(false);
}, 120_000);
