import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Api } from '#testing/api';
import { startHub } from '#testing/hub';
import { startNginx } from './nginx.js';

test("a hook's URL leads through the proxy, and its secret is in neither of nginx's logs", async () => {
  const hub = await startHub({ env: { TRUST_PROXY: 'on' } });
  const proxy = await startNginx([hub, hub]);
  onTestFinished(() => proxy.stop());
  const fields = { name: 'Backups', channel: 'ops' };
  const { data: hook } = await hub.operator.on(proxy).must('POST', '/api/hooks', fields);
  const [origin, secret] = hook.url.split('/hooks/');
  expect(origin).toBe(proxy.url);

  const sender = new Api(proxy.url);
  expect((await sender.post(`/hooks/${secret}`, 'Done')).status).toBe(200);
  for (const path of [`/hook/${secret}`, `/%0a/${secret}/`, `/hooks/%72${secret.slice(1)}`])
    await sender.post(path, 'Mistyped');

  // With nowhere to put a large body, nginx has a critical error, as it would on a full disk.
  rmSync(join(proxy.folder, 'nginx-body'), { recursive: true });
  for (const path of [`/hooks/${secret}`, `/gotify/message?token=${secret}`, '/api/notify'])
    await sender.post(path, 'x'.repeat(50_000)).catch(() => undefined);
  await expect.poll(proxy.errors).toContain('POST /api/notify');
  await expect.poll(proxy.log).toContain('"/api/notify"');

  expect(proxy.log()).toContain('"path":"/hooks/rch_"');
  expect(proxy.log() + proxy.errors()).not.toContain(secret.slice(4));
});
