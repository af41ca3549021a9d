import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import pLimit, { type LimitFunction } from 'p-limit';
import { type FeedPage, type FeedPosition, type FeedRow, FeedStore } from '#domain';
import { sizeOf } from './run.js';

const RECENT_BYTES = 1 << 20;
const PAGE_CACHE_BYTES = 8 << 20;
const PAGE_CACHE_MS = 5000;

const sizeOfAll = (rows: FeedRow[]): number => rows.reduce((sum, row) => sum + sizeOf(row), 0);

/** The rows that this replica has routed, for connections that are behind. */
@Injectable()
export class Backlog {
  /** The last row that was routed. */
  head: FeedPosition = { id: 0, cursor: '' };

  /** Rises when rows that were read earlier may no longer be sent. */
  generation = 0;

  // All rows in (recentAfter, head]. The last step of catching up reads these without waiting,
  // so it ends even while rows keep coming.
  private recent: FeedRow[] = [];
  private recentAfter = 0;
  private recentBytes = 0;

  // After a restart, thousands of clients ask for much the same rows at once.
  // A page is not its own key: V8 keeps a cleared Map's keys until a full garbage collection.
  private readonly pages = new LRUCache<string, FeedPage>({
    maxSize: PAGE_CACHE_BYTES,
    sizeCalculation: (page) => sizeOfAll(page.rows) + 16_384,
    ttl: PAGE_CACHE_MS,
    ttlAutopurge: true,
  });
  /** Each org reads one page at a time, which those behind it may then find in the cache. */
  private readonly turns = new Map<string, LimitFunction>();

  constructor(private readonly store: FeedStore) {}

  startAt(head: FeedPosition): void {
    this.head = head;
    this.forget();
  }

  /** Some rows were erased, so all are read from the database again. */
  forget(): void {
    this.generation += 1;
    this.forgetRecent();
    this.pages.clear();
  }

  /** Earlier rows are kept only while someone is behind: what dies young is cheap to collect. */
  append(rows: FeedRow[], isAnyoneBehind: boolean): void {
    if (!isAnyoneBehind) this.forgetRecent();
    if (this.recentBytes > 2 * RECENT_BYTES) {
      const dropped = this.recent.splice(0, Math.ceil(this.recent.length / 2));
      this.recentAfter = dropped.at(-1)?.id ?? this.recentAfter;
      this.recentBytes -= sizeOfAll(dropped);
    }
    this.recent.push(...rows);
    this.recentBytes += sizeOfAll(rows);
    const { id, cursor } = rows.at(-1) ?? this.head;
    this.head = { id, cursor };
  }

  /**
   * A page that holds what follows `after`, if one is in memory. It may hold other rows
   * too, and is good only until the next await.
   */
  atHand(org: string, after: number): FeedPage | undefined {
    if (after >= this.recentAfter) {
      return { org, after: this.recentAfter, through: this.head.id, rows: this.recent };
    }
    return this.cached(org, after);
  }

  /** Null if some of what follows `after` was pruned. Earlier pages are not kept for an org's only reader. */
  read(org: string, after: number, isAlone: boolean): Promise<FeedPage | null> {
    const inTurn = this.turns.get(org) ?? pLimit(1);
    this.turns.set(org, inTurn);
    return inTurn(async () => {
      const known = this.cached(org, after);
      if (known) return known;
      if (isAlone) this.forgetPagesOf(org);
      // Not up to the head: what is in memory has its transient rows, which a page leaves out.
      const { generation } = this;
      const page = await this.store.readPage(org, after, this.recentAfter);
      if (page && generation === this.generation) this.pages.set(`${org} ${after}`, page);
      return page;
    });
  }

  private forgetPagesOf(org: string): void {
    for (const [key, page] of [...this.pages.entries()]) {
      if (page.org === org) this.pages.delete(key);
    }
  }

  private forgetRecent(): void {
    this.recent = [];
    this.recentAfter = this.head.id;
    this.recentBytes = 0;
  }

  private cached(org: string, after: number): FeedPage | undefined {
    for (const page of this.pages.values()) {
      if (page.org === org && page.after <= after && after < page.through) return page;
    }
    return undefined;
  }
}
