import { LRUCache } from 'lru-cache';
import sql, { join } from 'sql-template-tag';
import { conflict, type FeedEntry, type FeedRow, type Receipt, type RowcastError } from '#domain';
import type { Connection } from '../connection.js';
import { type AppendRequest, appendOnce } from '../feed/receipts.js';
import { chunksOf, limitTo } from '../lists.js';

export const tooManyChannels = (max: number): RowcastError =>
  conflict(`An org may have at most ${max} channels (MAX_CHANNELS). Use one that exists.`);

/** How many more channels the org may have. */
export async function roomForChannels(db: Connection, org: string, max: number): Promise<number> {
  const [row] = await db.query<{ count: number }>(sql`
    SELECT count(*) AS count FROM (SELECT 1 FROM rowcast_channels WHERE org = ${org} ${limitTo(max)}) some_channels`);
  return max - (row?.count ?? 0);
}

/** The channel that an entry creates, if it does not exist. */
const channelOf = ({ kind, transient, channel }: FeedEntry): string | null =>
  kind === 'notification' && !transient ? (channel ?? null) : null;

const channelsOf = (entries: FeedEntry[]): string[] => [
  ...new Set(entries.flatMap((entry) => channelOf(entry) ?? [])),
];

async function existingAmong(tx: Connection, org: string, names: string[]): Promise<Set<string>> {
  const existing = new Set<string>();
  for (const chunk of chunksOf(names, 500)) {
    const rows = await tx.query<{ name: string }>(
      sql`SELECT name FROM rowcast_channels WHERE org = ${org} AND name IN (${join(chunk)})`,
    );
    for (const { name } of rows) existing.add(name);
  }
  return existing;
}

/** Bounds the channels that publishing creates. A publish to a channel seen before costs no query. */
export class ChannelLimit {
  private readonly known = new LRUCache<string, true>({ max: 20_000 });

  constructor(private readonly max: number) {}

  mayCreateAny(entries: FeedEntry[]): boolean {
    return entries.some((entry) => {
      const channel = channelOf(entry);
      return channel !== null && !this.known.get(`${entry.org} ${channel}`);
    });
  }

  noteCommitted(org: string, entries: FeedEntry[]): void {
    for (const channel of channelsOf(entries)) this.known.set(`${org} ${channel}`, true);
  }

  /** A channel that has changed may have been deleted, alone or with its org. */
  noteTailed(rows: FeedRow[]): void {
    for (const { kind, org, subject } of rows) {
      if (kind !== 'channel.changed') continue;
      if (subject === null) this.known.clear();
      else this.known.delete(`${org} ${subject}`);
    }
  }

  /** The Writer's operation for such publishes. A refusal is a null: throwing would undo the others. */
  readonly append = async (
    tx: Connection,
    requests: AppendRequest[],
  ): Promise<(Receipt | null)[]> => {
    const refused = new Set<AppendRequest>();
    for (const org of new Set(requests.map((it) => it.org))) {
      const own = requests.filter((it) => it.org === org);
      const existing = await existingAmong(tx, org, channelsOf(own.flatMap((it) => it.entries)));
      let room: number | undefined;
      for (const request of own) {
        const fresh = channelsOf(request.entries).filter((name) => !existing.has(name));
        if (fresh.length === 0) continue;
        room ??= await roomForChannels(tx, org, this.max);
        if (fresh.length > room) {
          refused.add(request);
          continue;
        }
        room -= fresh.length;
        for (const name of fresh) existing.add(name);
      }
    }
    const receipts = await appendOnce(
      tx,
      requests.filter((it) => !refused.has(it)),
    );
    return requests.map((it) => (refused.has(it) ? null : (receipts.shift() ?? null)));
  };
}
