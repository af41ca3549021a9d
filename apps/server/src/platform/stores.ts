import { type Abstract, type DynamicModule, Module } from '@nestjs/common';
import {
  AuditStore,
  AwayStore,
  ChannelStore,
  DestinationStore,
  Eraser,
  FeedStore,
  HookStore,
  IdentityStore,
  InboxSnapshots,
  InboxStore,
  KeyStore,
  NotificationStore,
  OpsStore,
  OrgStore,
  OutboxStore,
  PlanStore,
  ReachStore,
  ScheduleStore,
  UserStore,
} from '#domain';
import {
  BlockCounter,
  DatabaseMonitor,
  Retention,
  SearchIndexer,
  type Storage,
  Watches,
  WatchKeeper,
} from '#persistence';

/** The injection token of the whole Storage. Only `stores` asks for it. */
export const STORAGE = Symbol('storage');

const STORES = new Map<Abstract<unknown>, Exclude<keyof Storage, 'close'>>([
  [AuditStore, 'audit'],
  [AwayStore, 'away'],
  [BlockCounter, 'blockCounter'],
  [ChannelStore, 'channels'],
  [DatabaseMonitor, 'monitor'],
  [DestinationStore, 'destinations'],
  [Eraser, 'eraser'],
  [FeedStore, 'feed'],
  [HookStore, 'hooks'],
  [IdentityStore, 'identities'],
  [InboxSnapshots, 'snapshots'],
  [InboxStore, 'inbox'],
  [KeyStore, 'keys'],
  [NotificationStore, 'notifications'],
  [OpsStore, 'ops'],
  [OrgStore, 'orgs'],
  [OutboxStore, 'outbox'],
  [PlanStore, 'plans'],
  [ReachStore, 'reach'],
  [Retention, 'retention'],
  [ScheduleStore, 'scheduled'],
  [SearchIndexer, 'indexer'],
  [UserStore, 'users'],
  [WatchKeeper, 'watchKeeper'],
  [Watches, 'watches'],
]);

@Module({})
class StoresModule {}

/** For a module's `imports`: it can inject these stores, and no others. */
export function stores(...wanted: Abstract<unknown>[]): DynamicModule {
  const providers = wanted.map((store) => {
    const name = STORES.get(store);
    if (!name) throw new Error(`${store.name} is not listed in platform/stores.ts.`);
    return { provide: store, inject: [STORAGE], useFactory: (storage: Storage) => storage[name] };
  });
  return { module: StoresModule, providers, exports: providers };
}
