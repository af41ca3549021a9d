import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { useHub } from '#testing/hub';
import { hasPython, PYTHON } from '#testing/programs';

const hub = useHub({ replicas: 2 });
const PATIENCE = { timeout: 45_000 };

function linesOf(command: string, args: string[], env = {}) {
  const child = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const lines: string[] = [];
  createInterface({ input: child.stdout }).on('line', (line) => lines.push(line));
  return lines;
}

/** Stops the second replica gracefully, and starts it again on its port. */
async function restart(meanwhile: () => Promise<unknown>) {
  const { port } = new URL(hub.replicas[1].url);
  await hub.replicas[1].stop();
  await meanwhile();
  hub.replicas[1] = await hub.serve({ PORT: port });
}

test('the documented Socket.IO snippet misses nothing in a restart before its first notification', async () => {
  const { admin } = await hub.org();
  const page = readFileSync('docs/compatibility.md', 'utf8');
  const [, snippet] = /## Socket\.IO\s+```js\n([^`]+)```/.exec(page)!;
  const program = `${snippet} socket.on('connect', () => console.log('connected'));`;
  const env = { HUB: hub.replicas[1].url, TOKEN: admin.token };
  const lines = linesOf(process.execPath, ['--input-type=module', '-e', program], env);
  await expect.poll(() => lines, PATIENCE).toContain('connected');

  await restart(() => admin.publish({ title: 'While it was down' }));

  await expect.poll(() => lines.join(), PATIENCE).toContain('While it was down');
});

test.runIf(hasPython('socketio', 'requests'))(
  'python-socketio on polling reconnects after a restart, and takes a long replay',
  async () => {
    const { admin } = await hub.org();
    const script = `${import.meta.dirname}/listen.py`;
    const lines = linesOf(PYTHON, [script, hub.replicas[1].url, admin.token!]);
    await expect.poll(() => lines, PATIENCE).toContain('position ');

    await restart(() => admin.publishMany(50));

    const heard = () => lines.filter((line) => line.startsWith('notification')).sort();
    const all = Array.from({ length: 50 }, (_, index) => `notification No. ${index}`);
    await expect.poll(heard, PATIENCE).toEqual(all.sort());
  },
);
