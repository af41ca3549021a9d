import dns from 'node:dns/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Clock } from '../../src/features/outbox/clock.js';
import { allowanceOf, isRefused, mayConnect } from '../../src/features/outbox/http/address-rule.js';
import { Outbound } from '../../src/features/outbox/http/outbound.js';
import { startReceiver } from './support.js';

const allowing = (...items: string[]) => items.map((item) => allowanceOf(item)!);

// These are strings only: nothing resolves them or connects to them.
describe('the address rule', () => {
  const refuses = (host: string, ...allow: string[]) =>
    isRefused(new URL(`http://${host}/`).hostname, allowing(...allow));

  test.each(
    `127.0.0.1 127.1 0x7f.0.0.1 0177.0.0.1 2130706433 0.0.0.0 0 10.1.2.3 172.16.0.1 192.168.1.1 100.64.0.1
    169.254.169.254 168.63.129.16 192.0.0.192 198.18.0.1 224.0.0.1 255.255.255.255 [::] [::1] [fe80::1]
    [fd00:ec2::254] [fec0::1] [ff02::1] [::ffff:10.0.0.1] [::10.0.0.1] [64:ff9b::10.0.0.1] [2002:a00:1::]
    [2001::1] localhost LOCALHOST. app.localhost`.split(/\s+/),
  )('refuses %s', (host) => expect(refuses(host)).toBe(true));

  test.each(['8.8.8.8', '172.32.0.1', '[2606:4700::1111]', '[64:ff9b::8.8.8.8]', 'example.com'])(
    'lets %s pass',
    (host) => expect(refuses(host)).toBe(false),
  );

  test('permits what OUTBOUND_ALLOW holds, and no more', () => {
    expect(refuses('10.1.2.3', '10.1.0.0/16')).toBe(false);
    expect(refuses('[::ffff:10.1.2.3]', '10.1.0.0/16')).toBe(false);
    expect(refuses('10.2.0.1', '10.1.0.0/16', 'fd00::/8')).toBe(true);
    expect(refuses('[fd00::1]', 'fd00::/8')).toBe(false);
    expect(refuses('localhost', '127.0.0.1')).toBe(false);
    expect(mayConnect('chat.corp', '10.0.0.1', allowing('Chat.Corp'))).toBe(true);
    expect(mayConnect('evil.chat.corp', '10.0.0.1', allowing('chat.corp'))).toBe(false);
  });

  test.each(['10.0.0.0/33', '10.0.0', 'http://chat.corp', 'chat.corp:80', 'chat.corp/8', '*'])(
    'takes %s for no allowance',
    (text) => expect(allowanceOf(text)).toBeUndefined(),
  );
});

describe('a request', () => {
  function post(url: string, allow: string[], timeoutMs = 15_000) {
    const outbound = new Outbound({ allow: allowing(...allow), timeoutMs } as any, new Clock());
    onTestFinished(() => outbound.onApplicationShutdown());
    return outbound.post({ url, body: '{}', deadOn: [] });
  }

  test('is judged by what its name resolves to', async () => {
    const receiver = await startReceiver();
    const lookup = vi.spyOn(dns, 'lookup');
    lookup.mockResolvedValue([{ address: '127.0.0.1', family: 4 }] as any);
    onTestFinished(() => lookup.mockRestore());
    const url = receiver.url.replace('127.0.0.1', 'receiver.test');

    expect(await post(url, [])).toMatchObject({
      is: 'failed',
      reason: expect.stringContaining('not a public address'),
    });
    expect(receiver.requests).toEqual([]);
    for (const allow of ['receiver.test', '127.0.0.0/8'])
      expect(await post(url, [allow])).toMatchObject({ is: 'sent' });
  });

  test('ends if the receiver is silent, or its response never does', async () => {
    const silent = await startReceiver(() => {});
    const timedOut = { is: 'retry', reason: 'The receiver timed out.' };
    expect(await post(silent.url, ['127.0.0.1'], 100)).toEqual(timedOut);

    const endless = await startReceiver(
      (_, response) => void response.write(Buffer.alloc(1 << 20)),
    );
    expect(await post(endless.url, ['127.0.0.1'], 600_000)).toMatchObject({ is: 'sent' });
  });

  test('is retried if the connection breaks, or at the date that it is given', async () => {
    const rude = await startReceiver((_, response) => void response.destroy());
    expect(await post(rude.url, ['127.0.0.1'])).toEqual({
      is: 'retry',
      reason: 'The receiver could not be reached: ECONNRESET.',
    });

    const headers = { 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() };
    const busy = await startReceiver((_, response) => void response.writeHead(429, headers).end());
    const { afterMs } = (await post(busy.url, ['127.0.0.1'])) as any;
    expect(afterMs / 3_600_000).toBeCloseTo(1, 1);
  });
});
