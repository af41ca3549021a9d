import { TAKE_WRITE_LOCK } from '../write-lock.js';
import { routine } from './routine.js';

/** The present, written as `Date.toISOString` does. */
const ISO_NOW = `to_char(clock_timestamp() AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

/**
 * Runs for each staged row as its transaction commits; the last moves them all into the feed. Under
 * SERIALIZABLE each moves itself, since a search would make any two publishers conflict.
 */
const RELEASE = `DECLARE
  places tid[];
BEGIN
  IF current_setting('transaction_isolation') = 'serializable' THEN
    places := ARRAY[NEW.ctid];
  ELSIF EXISTS (SELECT FROM rowcast_staged WHERE xact = NEW.xact AND id > NEW.id) THEN
    RETURN NULL;
  ELSE
    places := ARRAY(SELECT ctid FROM rowcast_staged WHERE xact = NEW.xact);
  END IF;
  PERFORM ${TAKE_WRITE_LOCK};
  BEGIN
    WITH released AS (DELETE FROM rowcast_staged WHERE ctid = ANY (places) RETURNING *)
    INSERT INTO rowcast_feed (org, kind, subject, channel, recipient_id, rank, payload)
    SELECT org, kind, subject, channel, recipient_id, rank, CASE kind
      WHEN 'notification' THEN regexp_replace(payload, '"(?=,"updatedAt":null}$)', ${ISO_NOW} || '"')
      ELSE payload END
    FROM released ORDER BY id;
  EXCEPTION WHEN unique_violation THEN
    RAISE serialization_failure USING MESSAGE =
      'rowcast: the recipient has been sent a notification since this transaction began';
  END;
  RETURN NULL;
END`;

export const STAGING = [
  ...routine('rowcast_release', RELEASE, ['enable_seqscan = off', 'jit = off']),
  `DROP TRIGGER IF EXISTS rowcast_release ON rowcast_staged`,
  `CREATE CONSTRAINT TRIGGER rowcast_release AFTER INSERT ON rowcast_staged
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION rowcast_release()`,
];
