// The application's half of staging. It only inserts, so at any isolation level it conflicts with
// nobody, and it takes no lock that it could have to wait for. moving.ts is the Writer's half.
import { HINT_CHANNEL, STAGED_HINT } from '../hints.js';
import { WAKE_LOCK_KEY } from '../write-lock.js';
import { routine } from './routine.js';

/**
 * The setting has this value while the transaction has a `rowcast_commit` still to fire, so that it
 * fires once for any number of rows. A rollback to a savepoint undoes both.
 */
const SETTING = `'rowcast.staging'`;
const IS_QUEUED = `'rowcast_staged'::regclass::oid::text`;

/** Statements for a routine that declares `is_first boolean`. */
export const stage = (row: Record<string, string>): string => `
  is_first := current_setting(${SETTING}, true) IS DISTINCT FROM ${IS_QUEUED};
  IF is_first THEN
    PERFORM set_config(${SETTING}, ${IS_QUEUED}, true);
    -- In case the caller has said SET CONSTRAINTS ALL IMMEDIATE.
    SET CONSTRAINTS rowcast_release DEFERRED;
  END IF;
  INSERT INTO rowcast_staged (is_first, ${Object.keys(row).join(', ')})
  VALUES (is_first, ${Object.values(row).join(', ')});`;

/**
 * Draws the transaction's place in commit order, and draws again if it stages more afterwards.
 * Postgres lets one notifying transaction commit at a time, and none prepare, so most send no hint.
 */
const COMMIT = `BEGIN
  INSERT INTO rowcast_staged_commits (xact) VALUES (NEW.xact)
  ON CONFLICT (xact) DO UPDATE SET seq = excluded.seq, committed_at = excluded.committed_at;
  PERFORM set_config(${SETTING}, '', true);
  IF current_setting('max_prepared_transactions') = '0' THEN
    IF pg_try_advisory_xact_lock(${WAKE_LOCK_KEY}) THEN
      PERFORM pg_notify('${HINT_CHANNEL}', '${STAGED_HINT}');
    END IF;
  END IF;
  RETURN NULL;
END`;

export const STAGING = [
  ...routine('rowcast_commit', COMMIT),
  `DROP TRIGGER IF EXISTS rowcast_release ON rowcast_staged`,
  // The functions of version 0.1 name this trigger, and one may be running during an upgrade.
  `CREATE CONSTRAINT TRIGGER rowcast_release AFTER INSERT ON rowcast_staged
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (NEW.is_first) EXECUTE FUNCTION rowcast_commit()`,
];
