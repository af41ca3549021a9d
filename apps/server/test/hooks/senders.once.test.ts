// The real programs, on loopback.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CloudEvent, emitterFor, httpTransport, Mode } from 'cloudevents';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Api } from '#testing/api';
import { useSharedHub } from '#testing/hub';
import { freePort } from '#testing/loopback';
import { canRun } from '#testing/programs';
import { newHook, published } from './support.js';

const ALERTMANAGER = 'prometheus-alertmanager';
const hub = useSharedHub();

async function startAlertmanager(hookUrl: string) {
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-alertmanager-'));
  const config = {
    route: { receiver: 'rowcast', group_wait: '0s', group_interval: '1s', repeat_interval: '1s' },
    receivers: [{ name: 'rowcast', webhook_configs: [{ url: hookUrl }] }],
  };
  writeFileSync(join(folder, 'config.yml'), JSON.stringify(config));
  const address = `127.0.0.1:${await freePort()}`;
  const flags = [
    `--config.file=${join(folder, 'config.yml')}`,
    `--storage.path=${folder}`,
    `--web.listen-address=${address}`,
    '--cluster.listen-address=',
  ];
  const child = spawn(ALERTMANAGER, flags, { stdio: 'ignore', env: { PATH: process.env.PATH } });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true, force: true });
  });
  const api = new Api(`http://${address}`);
  await vi.waitFor(() => api.must('GET', '/-/ready'), 30_000);
  return async (...alerts: object[]) => {
    const headers = { 'content-type': 'application/json' };
    const body = JSON.stringify(alerts);
    expect((await fetch(`${api.url}/api/v2/alerts`, { method: 'POST', headers, body })).ok).toBe(
      true,
    );
  };
}

test.runIf(canRun('Alertmanager', ALERTMANAGER, '--version'))(
  'Alertmanager fires, repeats and resolves',
  async () => {
    const hook = await newHook(hub);
    const raise = await startAlertmanager(hook.url);
    const startsAt = new Date(Date.now() - 60_000).toISOString();
    const disk = {
      labels: { alertname: 'DiskFull', severity: 'critical' },
      annotations: { summary: 'The disk is full' },
      generatorURL: 'http://127.0.0.1:9090/graph?g0.expr=up',
      startsAt,
    };
    async function nextRepeat() {
      const { lastUsedAt } = await hook.listed();
      await expect.poll(async () => (await hook.listed()).lastUsedAt).not.toBe(lastUsedAt);
    }

    await raise(disk);
    await expect.poll(hook.published).toHaveLength(1);
    await nextRepeat();
    await raise({ labels: { alertname: 'SlowQueries', severity: 'warning' }, startsAt });
    await expect.poll(hook.published).toHaveLength(2);
    await raise({ ...disk, endsAt: new Date().toISOString() });
    await expect.poll(hook.published).toHaveLength(3);
    await nextRepeat();

    const title = 'The disk is full';
    expect(await hook.published()).toMatchObject([
      { title, priority: 'critical', type: 'error', status: 'withdrawn', url: disk.generatorURL },
      { title: 'SlowQueries', priority: 'medium', type: 'warning', status: 'open' },
      { title, type: 'success', status: 'open' },
    ]);
  },
);

test.runIf(canRun('Apprise', 'apprise', '--version'))(
  'Apprise publishes as JSON, as ntfy and as Gotify',
  async () => {
    const hook = await newHook(hub);
    const { token } = await hook.org.key();
    const { host } = new URL(hub.url);
    const urls = [
      `json://${host}${hook.path}`,
      `ntfy://rowcast:${token}@${host}/backups?mode=private&priority=max&tags=nightly`,
      `gotify://${host}/gotify/${token}?priority=high`,
    ];
    const content = { title: 'Größe 😀', message: 'One\nTwo' };
    await promisify(execFile)(
      'apprise',
      ['-n', 'failure', '-t', content.title, '-b', content.message, ...urls],
      { env: { PATH: process.env.PATH, LANG: 'C.UTF-8' } },
    );
    const all = (await published(hook.admin)).sort((a, b) => a.channel.localeCompare(b.channel));
    expect(all).toMatchObject([
      { ...content, channel: 'alerts', type: 'error' },
      { ...content, channel: 'backups', priority: 'critical', tags: ['nightly'] },
      { ...content, channel: 'member key', priority: 'high' },
    ]);
  },
);

test('the CloudEvents SDK publishes in each mode, and an event counts once in all of them', async () => {
  const hook = await newHook(hub);
  const event = (id: string, data: unknown, source = '/shop') =>
    new CloudEvent({ id, source, type: 'order.paid', subject: id, data });
  const binary = event('1', { title: 'Paid in Köln', total: 5 });
  const structured = event('2', { total: 7 });
  const batched = [event('3', Buffer.from('In bytes')), event('1', 'x'.repeat(65_536), '/till')];

  await emitterFor(httpTransport(hook.url), { mode: Mode.BINARY })(binary);
  await emitterFor(httpTransport(hook.url), { mode: Mode.STRUCTURED })(structured);
  // The SDK writes the events of a batch, but has no emitter for one.
  const type = { 'content-type': 'application/cloudevents-batch+json' };
  await hook.send([structured, ...batched, binary], type, 1);
  expect((await hook.send([], type)).status).toBe(200);

  expect(await hook.published()).toMatchObject([
    { title: 'Paid in Köln', source: '/shop', data: { id: '1', data: { total: 5 } } },
    { title: 'order.paid: 2', message: 'total: 7', tags: ['order.paid'] },
    { title: 'order.paid: 3', message: 'In bytes' },
    { source: '/till', message: expect.stringMatching(/^x+…$/), data: { _cut: true } },
  ]);
});
