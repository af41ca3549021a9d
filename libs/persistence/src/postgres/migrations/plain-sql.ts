import { SqlMigration } from '../../sql-migration.js';

/** Its views, triggers and functions are replaced by those of ../definitions.ts: read them there. */
export class PlainSql1797700000005 extends SqlMigration {
  protected readonly statements = [
    `SELECT set_config('search_path', format('%I, pg_temp', current_schema()), true)`,
    `ALTER FUNCTION rowcast_file_notifications() SET search_path FROM CURRENT`,

    `CREATE UNLOGGED TABLE rowcast_staged (
      xact xid8 NOT NULL DEFAULT pg_current_xact_id(),
      id bigint GENERATED ALWAYS AS IDENTITY,
      org text COLLATE "C" NOT NULL,
      kind text COLLATE "C" NOT NULL,
      subject text COLLATE "C",
      channel text COLLATE "C",
      recipient_id text COLLATE "C",
      rank integer,
      payload text COLLATE "C" NOT NULL,
      PRIMARY KEY (xact, id)
    )`,

    `CREATE FUNCTION rowcast_release() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path FROM CURRENT SET standard_conforming_strings = on
    SET enable_seqscan = off SET jit = off
    AS $body$ DECLARE
  places tid[];
BEGIN
  IF current_setting('transaction_isolation') = 'serializable' THEN
    places := ARRAY[NEW.ctid];
  ELSIF EXISTS (SELECT FROM rowcast_staged WHERE xact = NEW.xact AND id > NEW.id) THEN
    RETURN NULL;
  ELSE
    places := ARRAY(SELECT ctid FROM rowcast_staged WHERE xact = NEW.xact);
  END IF;
  PERFORM pg_advisory_xact_lock(32210705904137076);
  BEGIN
    WITH released AS (DELETE FROM rowcast_staged WHERE ctid = ANY (places) RETURNING *)
    INSERT INTO rowcast_feed (org, kind, subject, channel, recipient_id, rank, payload)
    SELECT org, kind, subject, channel, recipient_id, rank, CASE kind
      WHEN 'notification' THEN regexp_replace(payload, '"(?=,"updatedAt":null}$)', to_char(clock_timestamp() AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') || '"')
      ELSE payload END
    FROM released ORDER BY id;
  EXCEPTION WHEN unique_violation THEN
    RAISE serialization_failure USING MESSAGE =
      'rowcast: the recipient has been sent a notification since this transaction began';
  END;
  RETURN NULL;
END $body$`,
    `REVOKE EXECUTE ON FUNCTION rowcast_release() FROM PUBLIC`,
    `CREATE CONSTRAINT TRIGGER rowcast_release AFTER INSERT ON rowcast_staged
      DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION rowcast_release()`,
    `CREATE UNIQUE INDEX rowcast_tally_direct ON rowcast_tally (org, stream, rank, running)
      WHERE stream LIKE '@%'`,

    `CREATE VIEW rowcast_notify AS
    SELECT NULL::text COLLATE "C" AS channel, NULL::text COLLATE "C" AS payload, NULL::text COLLATE "C" AS org WHERE false`,

    String.raw`CREATE FUNCTION rowcast_notify_insert() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path FROM CURRENT SET standard_conforming_strings = on
    
    AS $body$ BEGIN
  NEW.org := coalesce(lower(nullif(btrim(NEW.org, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '')), 'default'); NEW.channel := lower(nullif(btrim(NEW.channel, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), ''));
  NEW.payload := coalesce(NEW.payload, '');
  IF NEW.channel IS NULL THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: channel is required'; END IF;
IF NOT EXISTS (SELECT 1 FROM rowcast_orgs WHERE slug = NEW.org) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: org is not the slug of an org'; END IF;
IF octet_length(NEW.channel) > 63 THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: channel must be 1 to 63 bytes long'; END IF;
IF NEW.channel IN ('*', '@inbox') THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: channel cannot be the reserved "*" or "@inbox"'; END IF;
IF octet_length(NEW.payload) >= 8000 THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: payload must be shorter than 8000 bytes'; END IF;
  
  SET CONSTRAINTS rowcast_release DEFERRED;
  INSERT INTO rowcast_staged (org, kind, channel, payload) VALUES (NEW.org, 'notify', NEW.channel, NEW.payload);
  RETURN NEW;
END $body$`,
    `REVOKE EXECUTE ON FUNCTION rowcast_notify_insert() FROM PUBLIC`,
    `CREATE TRIGGER rowcast_notify_insert INSTEAD OF INSERT ON rowcast_notify
    FOR EACH ROW EXECUTE FUNCTION rowcast_notify_insert()`,

    `CREATE VIEW rowcast_publish AS
    SELECT NULL::text COLLATE "C" AS channel, NULL::text COLLATE "C" AS title, NULL::text COLLATE "C" AS message, NULL::text COLLATE "C" AS priority, NULL::text COLLATE "C" AS recipient, NULL::text COLLATE "C" AS type, NULL::text COLLATE "C" AS source, NULL::text COLLATE "C" AS tags, NULL::text COLLATE "C" AS data, NULL::text COLLATE "C" AS dismissible, NULL::text COLLATE "C" AS org WHERE false`,

    String.raw`CREATE FUNCTION rowcast_publish_insert() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path FROM CURRENT SET standard_conforming_strings = on
    
    AS $body$ DECLARE
  new_id text := overlay(overlay(replace(gen_random_uuid()::text, '-', '') PLACING '7' FROM 13)
  PLACING lpad(to_hex(floor(extract(epoch FROM clock_timestamp()) * 1000)::bigint), 12, '0') FROM 1)::uuid;
  user_id text COLLATE "C";
  given_tags jsonb;
  given_data jsonb;
BEGIN
  NEW.org := coalesce(lower(nullif(btrim(NEW.org, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '')), 'default'); NEW.channel := lower(nullif(btrim(NEW.channel, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), ''));
  NEW.priority := coalesce(lower(nullif(btrim(NEW.priority, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '')), 'medium');
  NEW.type := coalesce(lower(nullif(btrim(NEW.type, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '')), 'info');
  NEW.dismissible := coalesce(lower(nullif(btrim(NEW.dismissible, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '')), 'true');
  NEW.recipient := nullif(btrim(NEW.recipient, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '');
  NEW.source := nullif(btrim(NEW.source, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '');
  NEW.message := coalesce(NEW.message, '');
  IF nullif(btrim(NEW.title, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '') IS NULL THEN NEW.title := NULL; END IF;
  NEW.tags := coalesce(nullif(btrim(NEW.tags, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), ''), '[]');
  given_tags := CASE WHEN NEW.tags LIKE '[%' THEN NEW.tags::jsonb
    WHEN NEW.tags LIKE '{%}' THEN to_jsonb(NEW.tags::text[]) ELSE jsonb_build_array(NEW.tags) END;
  NEW.data := coalesce(nullif(btrim(NEW.data, U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), ''), '{}');
  IF NEW.data LIKE '{%' THEN
    given_data := NEW.data::jsonb;
    NEW.data := regexp_replace(NEW.data, '("(?:[^"\\]|\\.)*")|[ \t\r\n]+', '\1', 'g');
  END IF;
  IF (NEW.channel IS NULL) = (NEW.recipient IS NULL) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: channel or recipient is required, and only one of them'; END IF;
IF NOT EXISTS (SELECT 1 FROM rowcast_orgs WHERE slug = NEW.org) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: org is not the slug of an org'; END IF;
IF octet_length(NEW.channel) > 63 THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: channel must be 1 to 63 bytes long'; END IF;
IF NEW.channel IN ('*', '@inbox') THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: channel cannot be the reserved "*" or "@inbox"'; END IF;
IF NEW.recipient IS NOT NULL AND coalesce((SELECT id FROM rowcast_users WHERE org = NEW.org AND id = NEW.recipient),
  (SELECT id FROM rowcast_users WHERE org = NEW.org AND email = lower(NEW.recipient)), (SELECT id FROM rowcast_users WHERE org = NEW.org AND external_id = NEW.recipient)) IS NULL THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: recipient is not the id, email or external id of a user'; END IF;
IF NEW.title IS NULL THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: title is required'; END IF;
IF length(NEW.title) > coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxTitleCharacters'),
  500) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: title is longer than MAX_TITLE_CHARACTERS allows'; END IF;
IF octet_length(NEW.message) > coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxMessageBytes'),
  16384) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: message is larger than MAX_MESSAGE_BYTES allows'; END IF;
IF NEW.priority NOT IN ('low', 'medium', 'high', 'critical') THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: priority must be one of: low, medium, high, critical'; END IF;
IF NEW.type NOT IN ('info', 'success', 'warning', 'error') THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: type must be one of: info, success, warning, error'; END IF;
IF length(NEW.source) > 200 THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: source must be at most 200 characters'; END IF;
IF NEW.dismissible NOT IN ('true', 'false', '1', '0') THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: dismissible must be true or false'; END IF;
IF substr(NEW.data, 1, 1) <> '{' THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: data must be a JSON object'; END IF;
IF octet_length(NEW.data) > coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxDataBytes'),
  16384) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: data is larger than MAX_DATA_BYTES allows'; END IF;
IF jsonb_array_length(given_tags) > 32 THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: tags must have at most 32 items'; END IF;
IF EXISTS (SELECT FROM jsonb_array_elements(given_tags) item WHERE item::text !~ '^("|-?[0-9]+$)') THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: tags must be a JSON array of text'; END IF;
IF EXISTS (SELECT FROM jsonb_array_elements(given_tags) item WHERE length(nullif(btrim(item #>> '{}', U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '')) > 100) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: tags must be at most 100 characters each'; END IF;
IF jsonb_path_exists(given_data, format(
      'strict $.**{%s} ? (@.type() == "object" || @.type() == "array")', coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxDataDepth'),
  32))::jsonpath) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: data is nested deeper than MAX_DATA_DEPTH allows'; END IF;
IF EXISTS (SELECT FROM jsonb_path_query(given_data, 'strict $.** ? (@.type() == "number")') item
      WHERE (
  (item::numeric NOT BETWEEN -9007199254740991 AND 9007199254740991
    AND item::numeric > -1e21 AND item::numeric < 1e21)
  OR item::numeric NOT BETWEEN -1.7976931348623157e+308 AND 1.7976931348623157e+308)) THEN RAISE invalid_parameter_value USING MESSAGE = 'rowcast: data holds a number too large to keep exactly; send it as a string'; END IF;
  IF NEW.recipient IS NOT NULL THEN user_id := coalesce((SELECT id FROM rowcast_users WHERE org = NEW.org AND id = NEW.recipient),
  (SELECT id FROM rowcast_users WHERE org = NEW.org AND email = lower(NEW.recipient)), (SELECT id FROM rowcast_users WHERE org = NEW.org AND external_id = NEW.recipient)); END IF;
  
  SET CONSTRAINTS rowcast_release DEFERRED;
  INSERT INTO rowcast_staged (org, kind, subject, channel, recipient_id, rank, payload) VALUES (NEW.org, 'notification', new_id, NEW.channel, user_id, CASE NEW.priority WHEN 'low' THEN 0 WHEN 'medium' THEN 1 WHEN 'high' THEN 2 WHEN 'critical' THEN 3 END, '{' || '"id":' || coalesce(to_json(new_id)::text, 'null') || ',' ||
'"channel":' || coalesce(to_json(NEW.channel)::text, 'null') || ',' ||
'"recipient":' || coalesce(to_json(user_id)::text, 'null') || ',' ||
'"recipientEmail":' || coalesce(to_json((SELECT email FROM rowcast_users WHERE id = user_id))::text, 'null') || ',' ||
'"title":' || coalesce(to_json(NEW.title)::text, 'null') || ',' ||
'"message":' || coalesce(to_json(NEW.message)::text, 'null') || ',' ||
'"priority":' || coalesce(to_json(NEW.priority)::text, 'null') || ',' ||
'"type":' || coalesce(to_json(NEW.type)::text, 'null') || ',' ||
'"source":' || coalesce(to_json(NEW.source)::text, 'null') || ',' ||
'"tags":' || (SELECT coalesce(array_to_json(array_agg(tag ORDER BY place))::text, '[]') FROM (
  SELECT nullif(btrim(item #>> '{}', U&'\0009\000a\000b\000c\000d\0020\00a0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200a\2028\2029\202f\205f\3000\feff'), '') AS tag, min(place) AS place
  FROM jsonb_array_elements(given_tags) WITH ORDINALITY given (item, place) GROUP BY 1
  ) cleaned WHERE tag IS NOT NULL) || ',' ||
'"data":' || NEW.data || ',' ||
'"dismissible":' || CASE WHEN NEW.dismissible IN ('true', '1') THEN 'true' ELSE 'false' END || ',' ||
'"transient":' || 'false' || ',' ||
'"form":' || 'null' || ',' ||
'"status":' || '"open"' || ',' ||
'"response":' || 'null' || ',' ||
'"sender":' || 'null' || ',' ||
'"createdAt":' || coalesce(to_json(''::text)::text, 'null') || ',' ||
'"updatedAt":' || 'null' || '}');
  RETURN NEW;
END $body$`,
    `REVOKE EXECUTE ON FUNCTION rowcast_publish_insert() FROM PUBLIC`,
    `CREATE TRIGGER rowcast_publish_insert INSTEAD OF INSERT ON rowcast_publish
    FOR EACH ROW EXECUTE FUNCTION rowcast_publish_insert()`,

    `CREATE FUNCTION rowcast_row_changed() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path FROM CURRENT SET standard_conforming_strings = on
    SET bytea_output = hex SET extra_float_digits = 1
    AS $body$ DECLARE
  start text := format('{"table":%s,"op":"%s","row":', to_json(TG_ARGV[2]), lower(TG_OP COLLATE "C"));
  changed record := coalesce(NEW, OLD);
  list text;
  ending text := '}';
  change text;
BEGIN
  FOREACH list IN ARRAY ARRAY[TG_ARGV[3], TG_ARGV[4], ''] LOOP
    BEGIN
      EXECUTE format('SELECT row_to_json(chosen.*) FROM (SELECT %s) chosen', list)
        INTO change USING changed;
      change := start || change || ending;
      EXIT WHEN octet_length(change) < 8000;
    EXCEPTION WHEN undefined_column OR program_limit_exceeded OR internal_error OR data_exception THEN
      -- A column is gone, or a value is too large to encode. The write must not fail for that.
    END;
    ending := ',"truncated":true}';
  END LOOP;
  
  SET CONSTRAINTS rowcast_release DEFERRED;
  INSERT INTO rowcast_staged (org, kind, channel, payload) VALUES (TG_ARGV[0], 'notify', TG_ARGV[1], change);
  RETURN NULL;
END $body$`,
    `REVOKE EXECUTE ON FUNCTION rowcast_row_changed() FROM PUBLIC`,

    `CREATE TABLE rowcast_listeners (
      org text COLLATE "C" NOT NULL,
      name text COLLATE "C" NOT NULL,
      channel text COLLATE "C" NOT NULL,
      cursor text COLLATE "C" NOT NULL,
      PRIMARY KEY (org, name, channel)
    )`,
  ];
}
