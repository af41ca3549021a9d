import { beforeAll, expect, test } from 'vitest';
import { ensureBuilt } from '#testing/build';
import { useHub } from '#testing/hub';

beforeAll(() => ensureBuilt(), 600_000);
const hub = useHub();
const AS_BROWSER = { accept: 'text/html' };

test('pages are public, under a policy that allows no outside source', async () => {
  for (const path of ['/', '/inbox', '//inbox//', '/inbox/?view=unread']) {
    const { status, headers, body } = await hub.anonymous.get(path);
    expect([status, headers.get('content-type')]).toEqual([200, 'text/html; charset=utf-8']);
    expect(body).toContain(path === '/' ? 'Live feed · Rowcast' : 'Inbox · Rowcast');
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'self'; script-src 'self'( 'sha256-\S+')+;/,
    );
    expect(headers.get('content-security-policy')).not.toMatch(/http|\*/);
  }
});

test('scripts are compressed and cached for good', async () => {
  const [script] = /\/_next\/static\/[^"]+\.js/.exec((await hub.anonymous.get('/')).body)!;
  const { status, headers } = await hub.anonymous.get(script, { 'accept-encoding': 'gzip' });
  expect(status).toBe(200);
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': expect.stringContaining('javascript'),
    'content-encoding': 'gzip',
    'cache-control': expect.stringContaining('immutable'),
  });
});

test('an unknown address is a page for a browser, and the envelope for anything else', async () => {
  const page = await hub.anonymous.get('/nowhere', AS_BROWSER);
  expect([page.status, page.body]).toEqual([404, expect.stringContaining('There is no such page')]);

  for (const [path, headers] of [
    ['/api/nowhere', AS_BROWSER],
    ['/_next', {}],
    ['/..%2Fserver%2Fsrc%2Fmain.js', {}],
  ] as const) {
    const { status, meta } = await hub.anonymous.get(path, headers);
    expect([status, meta.code]).toEqual([404, 'not_found']);
  }
});
