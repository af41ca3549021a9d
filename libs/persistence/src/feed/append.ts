import type { FeedEntry } from '#domain';
import type { Connection } from '../connection.js';
import { chunksOf } from '../lists.js';
import { insertOf } from './insert.js';

/** Each row count is a prepared statement of its own, so this bounds how many there are. */
export const ROWS_PER_INSERT = 100;

/** Fewer rows are filed sooner one by one. */
const SMALLEST_BULK = 8;

/** A key is left to the trigger that replaces, which needs every earlier row to be filed. */
const mayBeInBulk = ({ kind, transient, payload = '' }: FeedEntry): boolean =>
  kind === 'notification' && !transient && !payload.includes('"key":');

/** Gives each entry's cursor. It is null for a transient one, and may be for one that is not `wanted`. */
export async function appendToFeed(
  tx: Connection,
  entries: FeedEntry[],
  wanted?: Set<FeedEntry | undefined>,
): Promise<(string | null)[]> {
  const cursors: (string | null)[] = [];
  for (const chunk of chunksOf(entries, ROWS_PER_INSERT)) {
    const isBulk = !!tx.filesInBulk && chunk.length >= SMALLEST_BULK && chunk.every(mayBeInBulk);
    const givesCursors = !wanted || chunk.some((entry) => wanted.has(entry));
    const inserted = await tx.query<{ cursor: string }>(insertOf(chunk, { isBulk, givesCursors }));
    inserted.sort((a, b) => parseInt(a.cursor) - parseInt(b.cursor));
    chunk.forEach(({ transient }, at) =>
      cursors.push(transient ? null : (inserted[at]?.cursor ?? null)),
    );
  }
  return cursors;
}
