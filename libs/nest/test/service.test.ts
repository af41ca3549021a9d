import { Injectable, Module } from '@nestjs/common';
import { firstValueFrom, lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { startHub } from '../../testing/hub.js';
import { RowcastModule, RowcastService } from '../src/index.js';
import { openDataSource, optionsFor, recorder, startApp, startModule, useDatabase } from './app.js';

const next = (rowcast: RowcastService, channel: string, count: number) =>
  firstValueFrom(rowcast.listen(channel).pipe(take(count), toArray()));

test('listen gives what notify sends on that channel, with no hub, and ends at shutdown', async () => {
  const { rowcast, app } = await startApp(await useDatabase());
  const all = lastValueFrom(rowcast.listen(' Orders ').pipe(toArray()));
  const three = next(rowcast, 'orders', 3);
  await rowcast.notify('orders', `it's :text? $1`);
  await rowcast.notify('other', 'elsewhere');
  await rowcast.notify('ORDERS', { id: 7 });
  await rowcast.notify('orders');
  await three;
  await app.close();
  expect(await all).toEqual(
    [`it's :text? $1`, '{"id":7}', ''].map((payload) => ({
      channel: 'orders',
      payload,
      notification: null,
      cursor: expect.any(String),
    })),
  );
});

test("notify and publish join the caller's transaction and its savepoints", async () => {
  const database = await useDatabase();
  const { rowcast } = await startApp(database);
  const source = await openDataSource(database);
  const heard = next(rowcast, 'orders', 3);

  const failing = source.transaction(async (manager) => {
    await rowcast.notify('orders', 'rolled back', manager);
    await rowcast.publish({ channel: 'orders', title: 'Rolled back' }, manager);
    throw new Error('No stock');
  });
  await expect(failing).rejects.toThrow('No stock');
  await source.transaction(async (manager) => {
    await rowcast.notify('orders', 'first', manager);
    const nested = manager.transaction(async (inner) => {
      await rowcast.notify('orders', 'undone', inner);
      throw new Error('Undo');
    });
    await expect(nested).rejects.toThrow('Undo');
    const draft = { title: 'Second', tags: ['a'], data: { n: 1 }, dismissible: false };
    await rowcast.publish({ channel: 'orders', ...draft }, manager);
  });
  await rowcast.notify('orders', 'third');

  expect(await heard).toMatchObject([
    { payload: 'first' },
    { notification: { title: 'Second', tags: ['a'], data: { n: 1 }, dismissible: false } },
    { payload: 'third' },
  ]);
});

test('bad input is refused by name', async () => {
  const database = await useDatabase();
  const { rowcast } = await startApp(database);
  await expect(rowcast.notify('', 'x')).rejects.toThrow('channel is required');
  await expect(rowcast.notify('a', 'x'.repeat(8000))).rejects.toThrow('shorter than 8000 bytes');
  await expect(rowcast.notify('a', '\ud800')).rejects.toThrow('payload must not contain a lone');
  await expect(rowcast.publish({ channel: 'a', title: 'T', titel: 'x' } as any)).rejects.toThrow(
    'titel is not a column',
  );
  expect(() => rowcast.listen('*')).toThrow('channel cannot be the reserved');
  await expect(startApp(database, [], { org: 'nobody' })).rejects.toThrow('no org "nobody"');
  await expect(startApp(database, [], { pollMs: NaN })).rejects.toThrow('pollMs must be a number');
  await expect(startModule({ imports: [RowcastModule.forRoot({})] })).rejects.toThrow(
    'give a databasePath',
  );
});

test('forRootAsync injects its options, and what is sent during the start is heard', async () => {
  const options = optionsFor(await useDatabase());
  @Module({ providers: [{ provide: 'config', useValue: options }], exports: ['config'] })
  class ConfigModule {}

  @Injectable()
  class Greeter {
    constructor(private readonly rowcast: RowcastService) {}
    onModuleInit = () => this.rowcast.notify('orders', 'early');
  }
  const Orders = recorder('orders');
  @Module({ providers: [Greeter, Orders] })
  class FeatureModule {}

  const rowcast = RowcastModule.forRootAsync({
    imports: [ConfigModule],
    inject: ['config'],
    useFactory: async (config) => config,
  });
  await startModule({ imports: [rowcast, FeatureModule] });
  await expect.poll(() => Orders.heard).toEqual(['early']);
});

test('an application and a hub hear each other, inside one org', async () => {
  const hub = await startHub();
  const org = await hub.org();
  const { rowcast } = await startApp(hub.database, [], { org: org.slug });
  const heard = next(rowcast, 'orders', 2);
  const socket = await org.admin.socket({ channel: 'orders' });

  await hub.operator.publish({ channel: 'orders', title: 'Of another org' });
  const { cursor, ...published } = await org.admin.publish({ channel: 'orders' });
  await rowcast.notify('orders', '42');

  const frame = await socket.next('notify');
  expect(await heard).toEqual([
    { channel: 'orders', payload: JSON.stringify(published), notification: published, cursor },
    { channel: 'orders', payload: '42', notification: null, cursor: frame.cursor },
  ]);
});

test('publish with a sendAt is published then by a hub', async () => {
  const hub = await startHub();
  const { rowcast } = await startApp(hub.database);
  const heard = next(rowcast, 'orders', 1);
  const draft = { channel: 'orders', title: 'Later' };
  await expect(rowcast.publish({ ...draft, sendAt: new Date(NaN) })).rejects.toThrow('sendAt');
  const sendAt = new Date(Date.now() + 2000);
  await rowcast.publish({ ...draft, sendAt });
  expect((await heard)[0].notification).toMatchObject({ ...draft, sendAt: sendAt.toJSON() });
  expect(Date.now()).toBeGreaterThanOrEqual(+sendAt);
});
