import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();

test("the element's script is public to any origin, compressed, and revalidated by its tag", async () => {
  const asked = { origin: 'https://shop.example.com', 'accept-encoding': 'gzip' };
  const { status, headers, body } = await hub.anonymous.get('/embed/inbox.js', asked);
  expect([status, body]).toEqual([200, expect.stringContaining('rowcast-inbox')]);
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': expect.stringContaining('javascript'),
    'content-encoding': 'gzip',
    'access-control-allow-origin': '*',
    'cache-control': expect.stringContaining('max-age=600'),
    vary: expect.stringMatching(/accept-encoding/i),
  });

  const again = { ...asked, 'if-none-match': headers.get('etag'), 'cache-control': 'max-age=0' };
  expect((await hub.anonymous.get('/embed/inbox.js', again)).status).toBe(304);
});
