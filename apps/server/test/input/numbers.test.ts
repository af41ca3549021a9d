import { expect, test } from 'vitest';
import { ENGINE } from '#testing/database';
import { useSharedHub } from '#testing/hub';
import { setUp } from '../plain-sql/support.js';

const hub = useSharedHub();

const ROUNDED = [
  '{"n":9007199254740993}',
  '{"n": 1000000000000000000001}',
  '{"a \\"b.\\\\":[1000000000000000000000,\n-1000000000000000000001]}',
  '{"n":{"m":340282366920938463463374607431768211455}}',
  `{"n":${'9'.repeat(400)}}`,
];
const KEPT = [
  '{"n":[1e21,6.02e23,-1.2345678901234567E+30,1e23,9007199254740991]}',
  '{"n":[1000000000000000000000,-602000000000000000000000],"a b":100000000000000000000000}',
  '{"n":0.1000000000000000000001,"id":"\\":1000000000000000000001"}',
];

test('REST, the socket and plain SQL refuse the integers that would be rounded, and no others', async () => {
  const { org, socket, publish } = await setUp(hub);
  const roads = (data: string) => {
    const draft = `"channel":"a","title":"Number","data":${data}`;
    return [
      async () => (await org.admin.post('/api/notifications', `{${draft}}`)).body.error,
      async () => {
        const ref = `${socket.frames.length}`;
        socket.send(`{"type":"publish","ref":"${ref}","data":{${draft}}}`);
        return (await socket.next((frame) => frame.ref === ref)).message;
      },
      () => publish({ channel: 'a', title: 'Number', data }).then(() => undefined, String),
    ];
  };
  for (const data of ROUNDED) {
    for (const send of roads(data)) expect.soft(await send(), data).toContain('number too large');
  }
  for (const data of KEPT) {
    for (const send of roads(data)) expect.soft(await send(), data).toBeUndefined();
  }
  const stored = (await org.admin.get('/api/notifications')).data.map(({ data }) => data).reverse();
  expect(stored).toEqual(KEPT.flatMap((data) => Array(3).fill(JSON.parse(data))));
});

test.runIf(ENGINE === 'postgres')('a float that went through jsonb passes', async () => {
  const { org, db } = await setUp(hub);
  await db.query(
    `INSERT INTO rowcast_publish (org, channel, title, data)
    VALUES (?, 'a', 'Mole', jsonb_build_object('n', 6.02e23::float8 / 7))`,
    org.slug,
  );
  expect((await org.admin.get('/api/notifications')).data).toMatchObject([
    { data: { n: 6.02e23 / 7 } },
  ]);
});
