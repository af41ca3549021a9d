import type {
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
import { SqlAuditStore } from './accounts/audit-store.js';
import { SqlIdentityStore } from './accounts/identity-store.js';
import { SqlKeyStore } from './accounts/key-store.js';
import { SqlOrgStore } from './accounts/org-store.js';
import { SqlUserStore } from './accounts/user-store.js';
import { SqlAwayStore } from './away/away-store.js';
import { SqlReachStore } from './away/reach-store.js';
import { SqlChannelStore } from './channels/channel-store.js';
import { Database, type DatabaseOptions } from './database.js';
import type { Engine } from './engine.js';
import { SqlEraser } from './erasure/eraser.js';
import { SqlFeedStore } from './feed/feed-store.js';
import { ListenerCursors } from './feed/listener-cursors.js';
import { SqlHookStore } from './hooks/hook-store.js';
import { BlockCounter } from './inbox/block-counter.js';
import { SqlInboxStore } from './inbox/inbox-store.js';
import { SqlInboxSnapshots } from './inbox/snapshot.js';
import { Leases } from './leases.js';
import { migrate } from './migrate.js';
import { DatabaseMonitor } from './monitor.js';
import { SqlNotificationStore } from './notifications/notification-store.js';
import { SearchIndexer } from './notifications/search-indexer.js';
import { PlainSqlViews } from './plain-sql/views.js';
import { WatchKeeper } from './plain-sql/watch-keeper.js';
import { Watches } from './plain-sql/watches.js';
import { SqlOpsStore } from './ops/ops-store.js';
import { SqlDestinationStore } from './outbox/destination-store.js';
import { SqlOutboxStore } from './outbox/outbox-store.js';
import { SqlPlanStore } from './outbox/plan-store.js';
import { Retention } from './retention.js';
import { SqlScheduleStore } from './scheduled/schedule-store.js';
import { storageRisk } from './sqlite/filesystem.js';

export interface StorageOptions extends DatabaseOptions {
  databasePath: string;
  /** Selects Postgres. The path is then not used. */
  databaseUrl: string | null;
  databaseTimeoutMs: number;
  /** For a command: on Postgres it uses a hub outside the search path, and never adds a second. */
  findsHub?: boolean;
}

/** An open, migrated database, as the ports of the domain. */
export class Storage {
  readonly feed: FeedStore;
  readonly notifications: NotificationStore;
  readonly scheduled: ScheduleStore;
  readonly inbox: InboxStore;
  readonly snapshots: InboxSnapshots;
  readonly channels: ChannelStore;
  readonly orgs: OrgStore;
  readonly users: UserStore;
  readonly identities: IdentityStore;
  readonly keys: KeyStore;
  readonly hooks: HookStore;
  readonly audit: AuditStore;
  readonly eraser: Eraser;
  readonly views: PlainSqlViews;
  readonly watches: Watches;
  readonly watchKeeper: WatchKeeper;
  readonly listeners: ListenerCursors;
  readonly leases: Leases;
  readonly destinations: DestinationStore;
  readonly plans: PlanStore;
  readonly outbox: OutboxStore;
  readonly away: AwayStore;
  readonly reach: ReachStore;
  readonly ops: OpsStore;
  readonly retention: Retention;
  readonly indexer: SearchIndexer;
  readonly blockCounter: BlockCounter;
  readonly monitor: DatabaseMonitor;

  private constructor(
    private readonly database: Database,
    /** What an operator should know about where the data lies. */
    readonly warning: string | null,
  ) {
    this.indexer = new SearchIndexer(database);
    const feed = new SqlFeedStore(database);
    this.feed = feed;
    this.notifications = new SqlNotificationStore(database, this.indexer);
    this.scheduled = new SqlScheduleStore(database, feed.appended$);
    this.inbox = new SqlInboxStore(database, this.indexer);
    this.snapshots = new SqlInboxSnapshots(database);
    this.channels = new SqlChannelStore(database);
    this.orgs = new SqlOrgStore(database);
    this.users = new SqlUserStore(database);
    this.identities = new SqlIdentityStore(database);
    this.keys = new SqlKeyStore(database);
    this.hooks = new SqlHookStore(database);
    this.audit = new SqlAuditStore(database);
    this.eraser = new SqlEraser(database);
    this.views = new PlainSqlViews(database);
    this.watches = new Watches(database);
    this.watchKeeper = new WatchKeeper(database);
    this.listeners = new ListenerCursors(database);
    this.leases = new Leases(database);
    this.destinations = new SqlDestinationStore(database);
    this.plans = new SqlPlanStore(database);
    this.outbox = new SqlOutboxStore(database, this.leases);
    this.away = new SqlAwayStore(database);
    this.reach = new SqlReachStore(database);
    this.ops = new SqlOpsStore(database);
    this.blockCounter = new BlockCounter(database);
    this.retention = new Retention(database);
    this.monitor = new DatabaseMonitor(database, feed.appended$);
  }

  static async open(options: StorageOptions): Promise<Storage> {
    const { databasePath, databaseUrl, databaseTimeoutMs } = options;
    // Loaded only now, since an application that uses rowcast-nest has just one of the drivers.
    const engine: Engine = databaseUrl
      ? await (
          await import('./postgres/engine.js')
        ).PostgresEngine.open({ databaseUrl, databaseTimeoutMs }, options.findsHub ? 'use' : 'add')
      : await (await import('./sqlite/engine.js')).SqliteEngine.open(databasePath);
    try {
      await migrate(engine);
      await engine.prepareWriting?.();
    } catch (error) {
      await engine.close();
      throw error;
    }
    const warning = databaseUrl ? null : storageRisk(databasePath);
    return new Storage(new Database(engine, options), warning);
  }

  close(): Promise<void> {
    return this.database.close();
  }
}
