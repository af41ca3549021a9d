import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';

const hub = useHub();

const TITLE = 'a\u009b2J b\u202egpj.exe\u2066 c\x7f\x1b[0m\u2028 👩\u200d🚒 שלום';
const CONTROLS = /[\x7f-\x9f\u2028\u202e\u2066]/;

const envOf = () => ({ ROWCAST_URL: hub.url, ROWCAST_TOKEN: hub.operator.token });

async function published() {
  const { cursor } = await hub.operator.publish();
  await hub.operator.publish({ title: TITLE });
  return ['listen', '--since', cursor, '--count', '1'];
}

test('rowcast listen escapes control characters in JSON, which still reads the same', async () => {
  const command = hub.run(await published(), envOf());
  await command.exited;
  expect(command.output).not.toMatch(CONTROLS);
  expect(command.logs[0].data.title).toBe(TITLE);
});

test('so does rowcast publish', async () => {
  const command = hub.run(['publish', 'general', TITLE], envOf());
  command.child.stdin.end();
  await command.exited;
  expect(command.output).not.toMatch(CONTROLS);
  expect(command.logs[0].title).toBe(TITLE);
});

test('rowcast listen shows none on a terminal, and leaves emoji and Hebrew alone', async () => {
  const line = [process.execPath, 'dist/apps/server/src/main.js', ...(await published())].join(' ');
  const { stdout } = spawnSync('script', ['--quiet', '--command', line, '/dev/null'], {
    env: { PATH: process.env.PATH, ...envOf() },
    encoding: 'utf8',
  });
  expect(stdout).toContain('[medium] a 2J b gpj.exe  c [0m  👩\u200d🚒 שלום');
});
