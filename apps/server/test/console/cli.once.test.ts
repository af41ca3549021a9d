import { describe, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();

function start(caller: Api, args: string[], input: string | Buffer = '') {
  const rowcast = hub.run(args, { ROWCAST_URL: caller.url, ROWCAST_TOKEN: caller.token });
  let stdout = '';
  rowcast.child.stdout.on('data', (text) => (stdout += text));
  rowcast.child.stdin.on('error', () => {}).end(input);
  const result = rowcast.exited.then((code) => ({
    code,
    output: rowcast.output,
    lines: stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
  }));
  return Object.assign(result, { rowcast });
}

describe('rowcast publish', () => {
  test('schedules with --send-at', async () => {
    const { admin } = await hub.org();
    const { lines } = await start(admin, [
      'publish',
      'a',
      'Later',
      '--send-at',
      '2099-01-01 08:00',
    ]);
    expect(lines).toMatchObject([{ sendAt: '2099-01-01T08:00:00.000Z' }]);
    expect((await admin.get('/api/scheduled')).data).toEqual(lines);
  });

  test('publishes its arguments, once for one idempotency key', async () => {
    const { admin } = await hub.org();
    const args = [
      'publish',
      'Dock-4',
      'Late',
      'Truck 7',
      '--priority',
      'HIGH',
      '--tag',
      'a',
      '--tag',
      'b',
      '--data',
      '{"truck":7}',
      '--idempotency-key',
      'k',
    ];
    const [first, second] = await Promise.all([start(admin, args), start(admin, args)]);

    expect(first.lines).toMatchObject([
      {
        channel: 'dock-4',
        title: 'Late',
        message: 'Truck 7',
        priority: 'high',
        tags: ['a', 'b'],
        data: { truck: 7 },
      },
    ]);
    expect(second).toMatchObject({ code: 0, lines: first.lines });
    expect((await admin.get('/api/notifications')).data).toHaveLength(1);
  });

  const TEXT = '\ufeff[INFO] Café\r\n\r\n{"title":"Ünïcode 📦","channel":"yard"}';
  test.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-16', Buffer.from(TEXT, 'utf16le')],
  ])('publishes each line of %s input, as a title or as JSON', async (_, input) => {
    const { admin } = await hub.org();
    const { lines } = await start(admin, ['publish', '--to', admin.account.email], input);
    expect(lines).toMatchObject([
      { recipient: admin.id, title: '[INFO] Café' },
      { channel: 'yard', title: 'Ünïcode 📦' },
    ]);
  });

  test.each([
    ['{"title":"x","priorty":"high"}', 'priorty'],
    ['{\n"title": "x"\n}', 'one JSON object on each line'],
    ['Caf\xe9', 'not valid UTF-8'],
  ])('stops at the bad line %j and names it', async (bad, cause) => {
    const { admin } = await hub.org();
    const { code, output, lines } = await start(
      admin,
      ['publish', 'dock'],
      Buffer.from(`Good\n${bad}\nNever\n`, 'latin1'),
    );
    expect(output).toMatch(new RegExp(`Stopped at line 2\\..*${cause}`));
    expect({ code, lines }).toMatchObject({ code: 1, lines: [{ title: 'Good' }] });
  });
});

describe('rowcast listen', () => {
  test('names the variable to set when it has no credential', async () => {
    const { code, output } = await start(hub.anonymous, ['listen']);
    expect([code, output]).toEqual([1, expect.stringContaining('ROWCAST_TOKEN')]);
  });

  test('prints JSON lines, and goes on from a cursor', async () => {
    const { admin } = await hub.org();
    const listening = start(admin, ['listen', 'general', '--count', '2']);
    await expect.poll(() => listening.rowcast.output).toContain('Listening to general.');
    await admin.publish({ channel: 'elsewhere' });
    await admin.publish({ title: 'One' });
    await admin.must('POST', '/api/notify', { channel: 'general', payload: 'two' });
    await admin.publish({ title: 'Three' });

    const first = await listening;
    expect(first).toMatchObject({
      code: 0,
      lines: [
        { type: 'notification', data: { title: 'One' } },
        { type: 'notify', payload: 'two' },
      ],
    });
    const rest = await start(admin, ['listen', '--since', first.lines[1].cursor, '--count', '1']);
    expect(rest.lines).toMatchObject([{ data: { title: 'Three' } }]);
  });

  test('fails with the reason when a channel is refused', async () => {
    const org = await hub.org();
    await org.privateChannel('board');
    const { code, output } = await start(await org.user(), ['listen', 'board']);
    expect([code, output]).toEqual([1, 'rowcast: The channel "board" is private.\n']);
  });
});
