// An application of its own, which nest-package.check.ts compiles and runs against rowcast-nest.
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Module, type OnModuleDestroy } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Listen, type RowcastMessage, RowcastModule, RowcastService } from 'rowcast-nest';
import { firstValueFrom } from 'rxjs';
import { DataSource } from 'typeorm';

/** `never` for a type that has decayed to `any`, as one does when its declaration is missing. */
type Known<T> = 0 extends 1 & T ? never : T;

@Injectable()
class Shipping implements OnModuleDestroy {
  readonly steps: string[] = [];

  constructor(private readonly rowcast: RowcastService) {}

  @Listen('orders', { name: 'shipping', shared: true })
  async ship({ notification }: RowcastMessage) {
    const title: Known<NonNullable<typeof notification>['title']> = notification!.title;
    await this.rowcast.notify('shipping', title);
    // The shutdown begins meanwhile.
    await sleep(200);
    this.steps.push(`shipped ${title}`);
  }

  onModuleDestroy() {
    this.steps.push('closed');
  }
}

/** Places an order in a transaction, and tells what came of it. */
export async function shop(databaseUrl?: string) {
  const databasePath = 'data/shop.db';
  @Module({
    imports: [RowcastModule.forRoot({ databasePath, databaseUrl })],
    providers: [Shipping],
  })
  class ShopModule {}

  const app = await NestFactory.createApplicationContext(ShopModule, {
    abortOnError: false,
    logger: false,
  });
  const [rowcast, { steps }] = [app.get(RowcastService), app.get(Shipping)];
  const database = await new DataSource(
    databaseUrl
      ? { type: 'postgres', url: databaseUrl }
      : { type: 'sqlite', database: databasePath, busyTimeout: 10_000 },
  ).initialize();

  const shipping = firstValueFrom(rowcast.listen('shipping'));
  let beside = Promise.resolve();
  await database.transaction(async (manager) => {
    await rowcast.publish({ channel: 'orders', title: 'crate' }, manager);
    // On SQLite this meets the transaction's lock, and has to know that error in order to wait.
    beside = rowcast.notify('other');
    await Promise.race([beside, sleep(300)]);
  });
  await Promise.all([beside, shipping]);
  await app.close();
  await database.destroy();
  return steps.join(', ');
}
