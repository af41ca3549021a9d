import { beforeAll, expect, test, vi } from 'vitest';
import type { Api } from '#testing/api';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();
let admin: Api;

/** Each title, with searches that find it alone, and after a `!`, searches that find nothing. */
const SEARCHES = {
  '🟢Online now': 'online|🟢|🟢online|online-now|onl*|!onl|!🔴',
  'Lỗi kết nối Đà Nẵng': 'loi|LỖI|lo\u0302\u0303i|ket noi|da nang',
  服务器web01宕机:
    'web01|WEB*|服务器|务|器|机|宕机|器web|b01宕|服务器web01宕机|!服器|!web02宕|!机宕',
  '卡车，晚点了': '卡车，晚点|晚点了|卡车 了|卡车*|!车晚',
  'Αθήνα ΟΔΟΣ': 'ΑΘΗΝΑ|αθηνα|οδός',
  'IŞIK İzmir': 'ışık|isik|IZMIR',
  'Straße Łódź Tromsø': 'STRASSE|STRAẞE|lodz|tromso',
  'ＥＲＲ５０３ ｻｰﾊﾞｰ障害': 'err503|ＥＲＲ503|サーバー|バー障|!ハー',
  'Zu\u0308rich ﬁnal': 'Zürich|zurich|final',
  'รถบรรทุกมาช้า ລົດບັນທຸກ ឡានដឹកទំនិញ': 'บรรทุก|ช้า|ถ|ບັນທຸກ|ទំនិញ|!ชา',
  '서버가 다운되었습니다': `서버|다운|${'서버'.normalize('NFD')}|!서번`,
  'किताब ज़रूरी दिन': 'किताब|जरूरी|किता*|!दान|!कातिब',
  'مُحَمَّد أحمد الشاحـــنة': 'محمد|احمد|الشاحنة|مُحَمَّد',
  שָׁלוֹם: 'שלום',
  'Ёлка мой': 'елка|МОЙ|!мои',
  'Acme™ ℹ️Info 1️⃣Step 25℃ 9€': 'acme|info|step|25|™|ℹ️|€|1️⃣',
  '🇸🇪 👩‍🚒 👍🏽 ❤': '🇸🇪|👩‍🚒|👍|❤️|!🇪🇸',
  'Disk 99% (sda-3)': '%|99%|sda-3|(sda|disk %|!3-sda|!disk &',
};

const find = (q: string) => admin.titles(`/api/notifications?${new URLSearchParams({ q })}`);

beforeAll(async () => {
  ({ admin } = await hub.org());
  const titles = Object.keys(SEARCHES);
  await admin.publishMany(titles.length, (index) => ({ title: titles[index] }));
  await vi.waitUntil(async () => (await find('sda')).length > 0, 30_000);
});

test.each(Object.entries(SEARCHES))('%s is found as people type it', async (title, searches) => {
  for (const q of searches.split('|')) {
    expect.soft(await find(q.replace('!', '')), q).toEqual(q.startsWith('!') ? [] : [title]);
  }
});

test('a phrase is found at the end of a long message that repeats its words', async () => {
  await admin.publish({
    title: 'Long',
    message: `${'gate 7 北京市 '.repeat(600)} gate-gate 市北京`,
  });
  for (const q of ['gate-gate', '市北京']) await expect.poll(() => find(q)).toEqual(['Long']);
  expect(await find('7-7')).toEqual([]);
});

test('a text is split alike whether or not it is all ASCII', async () => {
  const long = 'ab12'.repeat(80);
  const message = `Pump_House\nline2\t${long}-tail "Quoted" C:\\dir`;
  await admin.publish({ title: 'Plain', message, tags: ['two\twords'] });
  await admin.publish({ title: 'Accentué', message, tags: ['two\twords'] });
  for (const q of ['pump_house', 'LINE2', long, `${long}-tail`, 'quoted', 'c-dir', 'two-words'])
    await expect.poll(() => find(q), { message: q }).toEqual(['Accentué', 'Plain']);
  for (const q of ['nline2', 'twords', long.slice(0, 199)]) expect(await find(q), q).toEqual([]);
});

test('an edit changes what is found, in tags and the source too', async () => {
  const { id } = await admin.publish({ title: '起重机', source: '仓库', tags: ['冷藏'] });
  await expect.poll(() => find('重 库 藏')).toEqual(['起重机']);
  await admin.must('PATCH', `/api/notifications/${id}`, { title: '叉子' });
  expect([await find('重'), await find('叉 库')]).toEqual([[], ['叉子']]);
});
