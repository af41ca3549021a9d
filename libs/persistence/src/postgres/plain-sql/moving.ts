// The Writer's half of staging: it moves committed transactions into the feed, in commit order.
//
// A large one is given a gap in the feed's ids, which later steps fill. Writers go on beyond the
// gap, and no tail reads past its unfilled part, so it holds up nobody and still arrives in its place.
import sql from 'sql-template-tag';
import type { Staging } from '../../engine.js';

/** A transaction of more rows is large. One call moves at most three times as many. */
const STEP_ROWS = 1000;

/** These tables are mostly empty pages, which the planner would take for cheap to scan. */
const ALONG_INDEXES = `SET search_path FROM CURRENT SET enable_seqscan = off
  SET enable_bitmapscan = off SET enable_hashjoin = off SET enable_mergejoin = off SET jit = off`;

const define = (name: string, volatility: string, body: string): string =>
  `CREATE OR REPLACE FUNCTION ${name}() RETURNS boolean LANGUAGE plpgsql ${volatility}
    ${ALONG_INDEXES} AS $body$ ${body} $body$`;

const COLUMNS = 'org, kind, subject, channel, recipient_id, rank';

/** The values for `created_at` and `payload`. A row dates from its commit, however late it moves. */
const dated = (time: string): string => `floor(extract(epoch FROM ${time}) * 1000),
  CASE kind WHEN 'notification' THEN regexp_replace(payload, '"(?=,"updatedAt":null}$)',
    to_char(${time} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') || '"')
  ELSE payload END`;

const fillGap = (condition: string): string => `
  WITH moved AS (
    DELETE FROM rowcast_staged WHERE ctid = ANY (ARRAY(
      SELECT ctid FROM rowcast_staged WHERE xact = gap.xact AND ${condition}
      ORDER BY id LIMIT ${STEP_ROWS}))
    RETURNING *)
  INSERT INTO rowcast_feed (id, ${COLUMNS}, created_at, payload)
  SELECT id + gap.shift, ${COLUMNS}, ${dated('gap.committed_at')} FROM moved;
  SELECT min(id) INTO first_id FROM rowcast_staged WHERE xact = gap.xact AND id >= gap.next_id - gap.shift;
  IF first_id IS NULL THEN
    DELETE FROM rowcast_staged_gaps WHERE xact = gap.xact;
  ELSE
    UPDATE rowcast_staged_gaps SET next_id = first_id + shift WHERE xact = gap.xact;
  END IF;`;

/** One step, under the write lock. True once every commit that it saw has its place in the feed. */
const MOVE = `DECLARE
  gap rowcast_staged_gaps;
  waiting record;
  small xid8[] := '{}';
  room bigint := ${STEP_ROWS};
  large xid8;
  first_id bigint;
  last_id bigint;
  feed_ids regclass;
BEGIN
  SELECT * INTO gap FROM rowcast_staged_gaps ORDER BY next_id DESC LIMIT 1;
  IF FOUND THEN
    -- Counts and the search index need notifications filed in order, so writers do wait for these.
    PERFORM FROM rowcast_staged WHERE xact = gap.xact AND kind = 'notification' ORDER BY id LIMIT 1;
    IF FOUND THEN
      ${fillGap(`kind = 'notification'`)}
      RETURN false;
    END IF;
    SELECT * INTO gap FROM rowcast_staged_gaps ORDER BY next_id LIMIT 1;
    ${fillGap('id >= gap.next_id - gap.shift')}
  END IF;

  FOR waiting IN
    SELECT xact, (SELECT count(*) FROM (
      SELECT FROM rowcast_staged s WHERE s.xact = c.xact LIMIT ${STEP_ROWS + 1}) first_rows) AS size
    FROM rowcast_staged_commits c ORDER BY seq
  LOOP
    IF waiting.size > ${STEP_ROWS} THEN large := waiting.xact; EXIT; END IF;
    small := small || waiting.xact;
    room := room - waiting.size;
    EXIT WHEN room <= 0;
  END LOOP;

  IF small <> '{}' THEN
    WITH commits AS (
      DELETE FROM rowcast_staged_commits WHERE xact = ANY (small) RETURNING *
    ), moved AS (
      DELETE FROM rowcast_staged s USING commits c WHERE s.xact = c.xact
      RETURNING s.*, c.seq, c.committed_at)
    INSERT INTO rowcast_feed (${COLUMNS}, created_at, payload)
    SELECT ${COLUMNS}, ${dated('committed_at')} FROM moved ORDER BY seq, id;
  END IF;

  IF large IS NOT NULL THEN
    SELECT min(id), max(id) INTO first_id, last_id FROM rowcast_staged WHERE xact = large;
    feed_ids := pg_get_serial_sequence('rowcast_feed', 'id');
    gap.shift := nextval(feed_ids) - first_id;
    PERFORM setval(feed_ids, last_id + gap.shift);
    WITH commits AS (DELETE FROM rowcast_staged_commits WHERE xact = large RETURNING *)
    INSERT INTO rowcast_staged_gaps (xact, committed_at, shift, next_id)
    SELECT xact, committed_at, gap.shift, first_id + gap.shift FROM commits;
  END IF;
  RETURN large IS NULL AND room > 0;
END`;

export const MOVING = [
  define('rowcast_move_staged', 'VOLATILE', MOVE),
  define(
    'rowcast_has_staged',
    'STABLE',
    `BEGIN
      RETURN (SELECT min(seq) FROM rowcast_staged_commits) IS NOT NULL
        OR (SELECT min(next_id) FROM rowcast_staged_gaps) IS NOT NULL;
    END`,
  ),
  define(
    'rowcast_has_staged_notifications',
    'STABLE',
    `BEGIN RETURN EXISTS (SELECT FROM rowcast_staged WHERE kind = 'notification'); END`,
  ),
];

export const postgresStaging: Staging = {
  hasRows: sql`rowcast_has_staged()`,
  hasNotifications: sql`rowcast_has_staged_notifications()`,
  horizon: sql`coalesce((SELECT min(next_id) FROM rowcast_staged_gaps), 9223372036854775807)`,

  async move(tx) {
    const [row] = await tx.query<{ done: boolean }>(sql`SELECT rowcast_move_staged() AS done`);
    return row?.done === true;
  },

  async gaps(db) {
    const rows = await db.query<{ xact: string }>(sql`SELECT xact FROM rowcast_staged_gaps`);
    return rows.map(({ xact }) => xact);
  },
};
