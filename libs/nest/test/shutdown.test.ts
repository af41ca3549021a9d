import { setTimeout as sleep } from 'node:timers/promises';
import { Global, Module } from '@nestjs/common';
import { expect, test } from 'vitest';
import { RowcastModule } from '../src/index.js';
import { optionsFor, recorder, startApp, startModule, useDatabase } from './app.js';

const ONE_TRY = { name: 'mail', maxAttempts: 1 };
const PAYLOADS = Array.from({ length: 50 }, (_, index) => String(index));

test.each(['root', 'imported', 'global'])(
  'no message is passed over while a provider of the %s module closes slowly',
  async (where) => {
    const database = await useDatabase();
    let isOpen = true;
    class Mailer {
      async onModuleDestroy() {
        isOpen = false;
        await sleep(300);
      }
    }
    let goOn: any;
    const Mail = recorder('orders', ONE_TRY, async (payload) => {
      if (payload === '10') await new Promise((resolve) => (goOn = resolve)).then(() => sleep(20));
      if (!isOpen) throw new Error('The mailer is closed');
    });
    @Module({ providers: where === 'root' ? [] : [Mailer] })
    class MailModule {}
    if (where === 'global') Global()(MailModule);
    const { app, rowcast, logs } = await startModule({
      imports: [RowcastModule.forRoot(optionsFor(database)), MailModule],
      providers: where === 'root' ? [Mailer, Mail] : [Mail],
    });
    await Promise.all(PAYLOADS.map((payload) => rowcast.notify('orders', payload)));
    await expect.poll(() => goOn).toBeDefined();
    goOn();
    await app.close();
    expect(logs).toEqual([]);

    isOpen = true;
    await startApp(database, [Mail]);
    await expect.poll(() => Mail.heard).toEqual(PAYLOADS);
  },
);

test('a call that only ends, and fails, when its provider closes is made again at the next start', async () => {
  const database = await useDatabase();
  let fail: any;
  class Mailer {
    onModuleDestroy = () => fail(new Error('The mailer is closed'));
  }
  const Stuck = recorder('orders', ONE_TRY, () => new Promise((_, reject) => (fail = reject)));
  const { app, rowcast } = await startApp(database, [Mailer, Stuck]);
  await rowcast.notify('orders', 'a');
  await expect.poll(() => fail).toBeDefined();
  await app.close();

  const Mail = recorder('orders', ONE_TRY);
  await startApp(database, [Mail]);
  await expect.poll(() => Mail.heard).toEqual(['a']);
});
