// A trigger, so that REST and plain SQL replace alike. Its name makes it run after the filing one.

/** Put together from its members: jsonb would reorder them, and a text search could hit users' data. */
const WITHDRAWN = `(SELECT '{' || string_agg(to_json(name)::text || ':' || CASE name
    WHEN 'status' THEN '"withdrawn"'
    WHEN 'updatedAt' THEN
      to_json(to_char(clock_timestamp() AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'))::text
    ELSE value::text END, ',' ORDER BY place) || ',"replacedBy":' || to_json(fresh.subject)::text || '}'
  FROM json_each(n.document::json) WITH ORDINALITY members (name, value, place))`;

const SAME_KEY = `k.org = fresh.org AND k.stream = fresh.stream AND k.key = fresh.key`;

export const REPLACE_BY_KEY = [
  `CREATE OR REPLACE FUNCTION rowcast_replace_by_key() RETURNS trigger
  LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
  DECLARE
    fresh record;
  BEGIN
    FOR fresh IN
      SELECT id, org, subject, replaces_any, coalesce('#' || channel, '@' || recipient_id) AS stream,
        payload::json ->> 'key' AS key, payload::json #>> '{sender,id}' AS sender_id
      FROM appended WHERE kind = 'notification' AND transient = 0 AND strpos(payload, '"key":') > 0
      ORDER BY id
    LOOP
      CONTINUE WHEN fresh.key IS NULL;
      WITH closed AS (
        DELETE FROM rowcast_open_keys k WHERE ${SAME_KEY} AND (
          SELECT n.status <> 'open' OR fresh.replaces_any = 1 OR fresh.sender_id IS NULL
            OR n.sender_id = fresh.sender_id
          FROM rowcast_notifications n WHERE n.seq = k.seq)
        RETURNING seq
      ), withdrawn AS (
        UPDATE rowcast_notifications n SET status = 'withdrawn', document = ${WITHDRAWN}
        WHERE n.seq = ANY (ARRAY(SELECT seq FROM closed)) AND n.status = 'open' RETURNING n.*
      ), corrected AS (
        INSERT INTO rowcast_tally_corrections AS c (org, stream, rank, seq, delta)
        SELECT org, fresh.stream, rank, seq, -1 FROM withdrawn
        ON CONFLICT (org, stream, rank, seq) DO UPDATE SET delta = c.delta - 1
      )
      INSERT INTO rowcast_feed (org, kind, subject, channel, recipient_id, witness_id, rank, payload)
      SELECT org, 'item.updated', id, channel, recipient_id, sender_id, rank, document
      FROM withdrawn ORDER BY seq;

      INSERT INTO rowcast_open_keys (seq, org, stream, key)
      VALUES (fresh.id, fresh.org, fresh.stream, fresh.key);
    END LOOP;
    RETURN NULL;
  END $$`,
  `CREATE OR REPLACE TRIGGER rowcast_replace_by_key AFTER INSERT ON rowcast_feed
    REFERENCING NEW TABLE AS appended
    FOR EACH STATEMENT EXECUTE FUNCTION rowcast_replace_by_key()`,
];
