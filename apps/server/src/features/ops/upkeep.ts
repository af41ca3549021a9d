import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Eraser } from '#domain';
import { BlockCounter, ChangeFeed, Retention, SearchIndexer } from '#persistence';
import { ErrorLog } from '../../platform/logging/error-log.js';
import { Settings } from '../../platform/settings/settings.js';

const LOOK_EVERY_MS = 1000;

/** A search indexes what it needs, so this only keeps that short. Each step costs a flush to disk. */
const INDEX_AFTER = { rows: 500, ms: 15_000 };

/** Search works meanwhile, so publishers get most of the time. */
const REINDEX_PAUSE_MS = 50;
const LONGEST_PRUNE_INTERVAL_MS = 15_000;

/** Keeps the search index and the block counts current, deletes what has expired and finishes deletions. Every replica may. */
@Injectable()
export class Upkeep implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private indexed = { id: 0, at: -Infinity };
  private isErasureDue = true;
  private loops: Promise<void>[] = [];

  constructor(
    private readonly indexer: SearchIndexer,
    private readonly blocks: BlockCounter,
    private readonly retention: Retention,
    private readonly eraser: Eraser,
    private readonly feed: ChangeFeed,
    private readonly settings: Settings,
    private readonly errorLog: ErrorLog,
  ) {}

  onApplicationBootstrap(): void {
    const shortestRetention = Math.min(...Object.values(this.settings.retention));
    this.feed.batches$.subscribe(({ rows, lost }) => {
      this.isErasureDue ||=
        lost !== undefined || rows.some(({ kind }) => kind === 'history.erased');
    });
    this.loops = [
      this.every(LOOK_EVERY_MS, () => this.erase()),
      this.every(LOOK_EVERY_MS, () => this.index()),
      this.every(LOOK_EVERY_MS, () => this.reindex()),
      this.every(LOOK_EVERY_MS, () => this.countBlocks()),
      this.every(Math.min(shortestRetention / 2, LONGEST_PRUNE_INTERVAL_MS), () => this.prune()),
    ];
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.loops);
  }

  /** An idle replica does not even ask. */
  private async index(): Promise<void> {
    const { id } = this.feed.position;
    const at = performance.now();
    if (id === this.indexed.id) return;
    if (id - this.indexed.id < INDEX_AFTER.rows && at - this.indexed.at < INDEX_AFTER.ms) return;
    await this.indexer.catchUp(this.stopping.signal);
    this.indexed = { id, at };
  }

  private async reindex(): Promise<void> {
    while ((await this.indexer.reindexStep()) && (await this.pause(REINDEX_PAUSE_MS)));
  }

  private async countBlocks(): Promise<void> {
    while ((await this.blocks.step(this.feed.position.id)) && (await this.pause(5)));
  }

  private async erase(): Promise<void> {
    if (!this.isErasureDue) return;
    this.isErasureDue = false;
    await this.eraser.resume(this.stopping.signal).catch((error: unknown) => {
      this.isErasureDue = true;
      throw error;
    });
  }

  private async prune(): Promise<void> {
    // The pause lets other processes have the write lock between steps.
    while ((await this.retention.step(this.settings.retention)) && (await this.pause(5)));
  }

  private async every(intervalMs: number, task: () => Promise<void>): Promise<void> {
    while (await this.pause(intervalMs)) {
      await task().catch((error: unknown) => this.errorLog.record(error, { task: 'upkeep' }));
    }
  }

  /** False once the replica is stopping. */
  private pause(ms: number): Promise<boolean> {
    return sleep(ms, true, { signal: this.stopping.signal }).catch(() => false);
  }
}
