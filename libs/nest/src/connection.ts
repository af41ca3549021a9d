import { Logger, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { exhaustMap, type Subscription, throttleTime, timer } from 'rxjs';
import { DEFAULT_ORG, type FeedPosition } from '../../domain/src/index.js';
import { ChangeFeed, Storage } from '../../persistence/src/index.js';
import { requirePositive, type RowcastOptions } from './options.js';

export const logger = new Logger('Rowcast');

const LOG_ERRORS_EVERY_MS = 5000;
const PRUNE_EVERY_MS = 15_000;
const RETENTION_WITHOUT_HUB_MS = 7 * 24 * 3_600_000;
const STORAGE_LIMITS = {
  writeTimeoutMs: 10_000,
  databaseTimeoutMs: 15_000,
  maxQueuedWrites: 20_000,
};

/** The drivers are optional peers of rowcast-nest, so it is the application that installs one. */
function missingDriver(cause: unknown, driver: string): Error | null {
  if (!new RegExp(`Cannot find (module|package) '${driver}'`).test(String(cause))) return null;
  return new Error(
    `Rowcast: this database needs the package ${driver}. Run "npm install ${driver}".`,
    { cause },
  );
}

/** The application's hold on the database, and its one tail of the feed's head. */
export class RowcastConnection implements OnModuleInit, OnApplicationShutdown {
  readonly feed: ChangeFeed;
  private readonly pruning: Subscription;
  private lastPrune = Promise.resolve();

  private constructor(
    readonly storage: Storage,
    readonly options: RowcastOptions,
    readonly org: string,
    /** Listeners begin here, so that they hear what other modules send while starting. */
    readonly openedAt: FeedPosition,
  ) {
    const pollMs = options.pollMs ?? 100;
    this.feed = new ChangeFeed(storage.feed, { pollMs, hints$: storage.monitor.hints$ });
    this.feed.errors$
      .pipe(throttleTime(LOG_ERRORS_EVERY_MS))
      .subscribe((error) => logger.error(error));
    const everyMs = Math.min(PRUNE_EVERY_MS, options.retentionMs ?? Infinity);
    this.pruning = timer(everyMs, everyMs)
      .pipe(
        exhaustMap(
          () => (this.lastPrune = this.prune().catch((error: unknown) => logger.error(error))),
        ),
      )
      .subscribe();
  }

  static async open(options: RowcastOptions): Promise<RowcastConnection> {
    const { databasePath = '', databaseUrl = null, pollMs, retentionMs } = options;
    requirePositive({ pollMs, retentionMs });
    if (!databaseUrl && ['', ':memory:'].includes(databasePath)) {
      throw new Error('Rowcast: give a databasePath that names a file, or a databaseUrl.');
    }
    const where = { databasePath, databaseUrl, ...STORAGE_LIMITS };
    const storage = await Storage.open(where).catch((error: unknown) => {
      throw missingDriver(error, databaseUrl ? 'pg' : 'sqlite3') ?? error;
    });
    try {
      if (storage.warning) logger.warn(storage.warning);
      const org = options.org?.trim().toLowerCase() ?? DEFAULT_ORG;
      const orgs = await storage.orgs.list();
      if (!orgs.some(({ slug }) => slug === org)) {
        throw new Error(`Rowcast: there is no org "${org}".`);
      }
      const connection = new RowcastConnection(storage, options, org, await storage.feed.head());
      await connection.feed.start(() => Promise.resolve(), connection.openedAt);
      return connection;
    } catch (error) {
      await storage.close();
      throw error;
    }
  }

  /** For what is tried again and again while the database is away: only some are logged. */
  report(error: unknown): void {
    this.feed.errors$.next(error);
  }

  /** By now TypeORM has run its migrations or `synchronize`, which may have undone a watch. */
  onModuleInit(): Promise<void> {
    return this.storage.watchKeeper.start({
      warn: (message) => logger.warn(message),
      fail: (error) => this.report(error),
    });
  }

  /** The last of Nest's hooks, so that providers can still send while they are being destroyed. */
  async onApplicationShutdown(): Promise<void> {
    if (this.pruning.closed) return;
    this.pruning.unsubscribe();
    await Promise.all([this.feed.stop(), this.lastPrune, this.storage.watchKeeper.stop()]);
    this.feed.batches$.complete();
    await this.storage.close();
  }

  private async prune(): Promise<void> {
    // A hub leaves a secret when it first starts. From then on, retention is its to decide.
    const { retentionMs } = this.options;
    if (retentionMs === undefined && (await this.storage.orgs.secret()) !== null) return;
    const feedMs = retentionMs ?? RETENTION_WITHOUT_HUB_MS;
    const policy = {
      feedMs,
      transientMs: Infinity,
      notificationsMs: Infinity,
      outboxMs: Infinity,
      auditMs: Infinity,
    };
    while (!this.pruning.closed && (await this.storage.retention.step(policy)));
  }
}
