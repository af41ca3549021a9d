import sql, { bulk, join } from 'sql-template-tag';
import { DAY_MS, type HookEntry, iso } from '#domain';
import type { Connection } from '../connection.js';
import { appendToFeed, ROWS_PER_INSERT } from '../feed/append.js';
import { chunksOf } from '../lists.js';

/** Counted from the last repeat, so an alert that fires for a year is still one notification. */
export const DIGEST_LIFETIME_MS = 30 * DAY_MS;

export interface HookAppend {
  org: string;
  hookId: string;
  entries: HookEntry[];
}

/** Records the digests, and gives those that are new. A repeat writes at most once a day. */
async function claim(tx: Connection, org: string, digests: string[]): Promise<Set<string>> {
  const now = Date.now();
  const fresh = new Set<string>();
  for (const chunk of chunksOf([...new Set(digests)], ROWS_PER_INSERT)) {
    const inserted = await tx.query<{ digest: string }>(sql`
      INSERT INTO rowcast_hook_digests (org, digest, seen_at)
      VALUES ${bulk(chunk.map((digest) => [org, digest, iso(now)]))}
      ON CONFLICT DO NOTHING RETURNING digest`);
    for (const { digest } of inserted) fresh.add(digest);
    if (inserted.length === chunk.length) continue;
    await tx.query(sql`
      UPDATE rowcast_hook_digests SET seen_at = ${iso(now)}
      WHERE org = ${org} AND digest IN (${join(chunk)}) AND seen_at < ${iso(now - DAY_MS)}`);
  }
  return fresh;
}

/** The Writer's operation for hooks. It gives the entries that were no repeats, or null if the hook is gone. */
export async function appendUnseen(
  tx: Connection,
  requests: HookAppend[],
): Promise<(HookEntry[] | null)[]> {
  const results: (HookEntry[] | null)[] = [];
  for (const { org, hookId, entries } of requests) {
    // A slow body may outlast the hook, and would bring back its deleted channel.
    const hooks = await tx.query(
      sql`SELECT 1 FROM rowcast_hooks WHERE org = ${org} AND id = ${hookId}`,
    );
    if (hooks.length === 0) {
      results.push(null);
      continue;
    }
    const digests = entries.flatMap(({ digest }) => digest ?? []);
    const fresh = await claim(tx, org, digests);
    results.push(entries.filter(({ digest }) => digest === undefined || fresh.delete(digest)));
  }
  const unseen = results.flatMap((entries) => entries ?? []);
  await appendToFeed(tx, unseen);
  return results;
}
