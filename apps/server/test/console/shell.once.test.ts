import { execFile } from 'node:child_process';
import { expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { startHub, useSharedHub } from '#testing/hub';

const hub = useSharedHub();

const envOf = (api: Api) => ({ ROWCAST_URL: api.url, ROWCAST_TOKEN: api.token });

const sentBy = async (api: Api) =>
  (await api.get('/api/notifications')).data.map((it) => [it.title, it.message]).reverse();

/** Runs a script for a new org. Its own standard input stays open and idle, as under ssh. */
async function shell(script: string) {
  const { admin } = await hub.org();
  const rowcast = `rowcast() { "${process.execPath}" dist/apps/server/src/main.js "$@"; }`;
  const env = { PATH: process.env.PATH, ...envOf(admin) };
  const args = ['--norc', '-o', 'pipefail', '-c', `${rowcast}\n${script}`];
  const ended = await new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile('bash', args, { env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
  return { ...ended, sent: await sentBy(admin) };
}

test('- as the message reads standard input', async () => {
  expect(await shell(`printf ' disk 1\\nfailed\\n' | rowcast publish c Backup -`)).toMatchObject({
    code: 0,
    stderr: '',
    sent: [['Backup', ' disk 1\nfailed']],
  });
});

test('otherwise a pipe is left to its next reader, with a warning', async () => {
  const { code, stderr, sent } = await shell(`
    printf 'a\\nb\\n' | while read -r line; do rowcast publish c "$line"; done
    rowcast publish c Idle
    rowcast publish c Quiet </dev/null`);
  expect([code, sent.map(([title]) => title)]).toEqual([0, ['a', 'b', 'Idle', 'Quiet']]);
  expect(stderr.match(/Give - as the message/g)).toHaveLength(3);
});

test('text that starts with a hyphen is refused with a hint that works', async () => {
  expect(await shell('rowcast publish c Job "-Very bad"')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('then --'),
    sent: [],
  });
  const { sent } = await shell('rowcast publish --source -V -- c -h "-Very bad"');
  expect(sent).toEqual([['-h', '-Very bad']]);
});

test('an integer that would be rounded is refused', async () => {
  const { stderr, sent } = await shell(`
    rowcast publish c Id --data '{"n":1000000000000000000001}'
    echo '{"title":"Id","data":{"n":1e999}}' | rowcast publish c`);
  expect([stderr.match(/number too large/g)?.length, sent]).toEqual([2, []]);
});

test('a reader that leaves causes no trace, and stops no publishing', async () => {
  const { code, stderr, sent } = await shell(`
    exec > >(true); wait $!
    rowcast --help && seq 5 | rowcast publish c`);
  expect([code, stderr, sent.length]).toEqual([0, '', 5]);
});

test('--text reads UTF-16 too', async () => {
  const { sent } = await shell(
    `echo '{Café 📦' | iconv -f utf-8 -t utf-16 | rowcast publish c --text`,
  );
  expect(sent).toEqual([['{Café 📦', '']]);
});

test('--text goes on through any line, lower limits and a restart of the hub', async () => {
  const own = await startHub({ env: { MAX_TITLE_CHARACTERS: '100', MAX_MESSAGE_BYTES: '5000' } });
  const tail = own.run(['publish', 'c', '--text'], envOf(own.operator));
  const long = '📦é'.repeat(3000);
  tail.child.stdin.write('\0\0\0\0{main} thrown\r\n\n\x1b[31mred\x1b[0m\nZoë ');
  tail.child.stdin.write(Buffer.from('caf\xe9\n', 'latin1'));
  await tail.prints(/Zoë café/);

  await own.replicas[0].stop();
  tail.child.stdin.end(`${long}\nLast`);
  await expect.poll(() => tail.output).toContain('Waiting for it.');
  await own.serve({ PORT: new URL(own.url).port });

  expect(await tail.exited, tail.output).toBe(0);
  expect(tail.output).toContain('read as Windows-1252');
  const sent = await sentBy(own.operator);
  const titles = sent.filter(([, message]) => !message).map(([title]) => title);
  expect(titles).toEqual(['{main} thrown', 'red', 'Zoë café', 'Last']);
  expect(sent.map(([, message]) => message).join('')).toBe(long);
});
