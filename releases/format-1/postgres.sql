--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: rowcast_enter_feed(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.rowcast_enter_feed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
    BEGIN
      PERFORM pg_advisory_xact_lock(32210705904137076), pg_notify('rowcast_feed', '');
      RETURN NULL;
    END $$;


--
-- Name: rowcast_file_notifications(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.rowcast_file_notifications() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'public', 'pg_temp'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
    BEGIN
      WITH fresh AS MATERIALIZED (
        SELECT *, payload::jsonb AS fields, coalesce('#' || channel, '@' || recipient_id) AS stream
        FROM appended WHERE kind = 'notification' AND transient = 0
      ), filed AS (
        INSERT INTO rowcast_notifications
        SELECT id, subject, org, channel, recipient_id, fields #>> '{sender,id}', rank,
          fields ->> 'type', 'open', fields ->> 'source', (fields ->> 'dismissible')::boolean::integer,
          fields ->> 'createdAt', payload
        FROM fresh
      ), tagged AS (
        INSERT INTO rowcast_tags
        SELECT org, jsonb_array_elements_text(fields -> 'tags'), id FROM fresh
      ), counted AS (
        INSERT INTO rowcast_channels AS c (org, name, notification_count, created_at)
        SELECT org, channel, count(*), min(fields ->> 'createdAt') FROM fresh
        WHERE channel IS NOT NULL GROUP BY org, channel
        ON CONFLICT (org, name)
        DO UPDATE SET notification_count = c.notification_count + excluded.notification_count
      )
      INSERT INTO rowcast_tally
      SELECT org, stream, rank, id,
        row_number() OVER (PARTITION BY org, stream, rank ORDER BY id) + coalesce((
          SELECT running FROM rowcast_tally t
          WHERE t.org = fresh.org AND t.stream = fresh.stream AND t.rank = fresh.rank
          ORDER BY t.seq DESC LIMIT 1), 0)
      FROM fresh;
      RETURN NULL;
    END $$;


--
-- Name: rowcast_notify_insert(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.rowcast_notify_insert() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET standard_conforming_strings TO 'on'
    AS $$ BEGIN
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
END $$;


--
-- Name: rowcast_publish_insert(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.rowcast_publish_insert() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET standard_conforming_strings TO 'on'
    AS $_$ DECLARE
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
END $_$;


--
-- Name: rowcast_release(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.rowcast_release() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET standard_conforming_strings TO 'on'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $_$ DECLARE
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
END $_$;


--
-- Name: rowcast_row_changed(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.rowcast_row_changed() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET standard_conforming_strings TO 'on'
    SET bytea_output TO 'hex'
    SET extra_float_digits TO '1'
    AS $$ DECLARE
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
END $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: orders; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.orders (
    id integer NOT NULL,
    state text,
    note text
);


--
-- Name: rowcast_audit; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_audit (
    id bigint NOT NULL,
    org text NOT NULL COLLATE pg_catalog."C",
    action text NOT NULL COLLATE pg_catalog."C",
    target text NOT NULL COLLATE pg_catalog."C",
    details text NOT NULL COLLATE pg_catalog."C",
    actor_id text COLLATE pg_catalog."C",
    actor_name text NOT NULL COLLATE pg_catalog."C",
    address text COLLATE pg_catalog."C",
    created_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_audit_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.rowcast_audit ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.rowcast_audit_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: rowcast_channels; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_channels (
    org text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    description text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    visibility text DEFAULT 'open'::text NOT NULL COLLATE pg_catalog."C",
    notification_count bigint DEFAULT 0 NOT NULL,
    created_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_deliveries; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_deliveries (
    seq bigint NOT NULL,
    org text NOT NULL COLLATE pg_catalog."C",
    sockets bigint NOT NULL
);


--
-- Name: rowcast_ended_sessions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_ended_sessions (
    org text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    expires_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_feed; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_feed (
    id bigint NOT NULL,
    mark bigint DEFAULT floor((random() * ((2)::double precision ^ (48)::double precision))) NOT NULL,
    created_at bigint DEFAULT floor((EXTRACT(epoch FROM clock_timestamp()) * (1000)::numeric)) NOT NULL,
    org text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    subject text COLLATE pg_catalog."C",
    channel text COLLATE pg_catalog."C",
    recipient_id text COLLATE pg_catalog."C",
    witness_id text COLLATE pg_catalog."C",
    rank integer,
    transient integer DEFAULT 0 NOT NULL,
    origin bigint,
    payload text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_feed_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.rowcast_feed ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.rowcast_feed_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: rowcast_inboxes; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_inboxes (
    org text NOT NULL COLLATE pg_catalog."C",
    account_id text NOT NULL COLLATE pg_catalog."C",
    joined bigint NOT NULL,
    delivered_through bigint NOT NULL,
    read_through bigint NOT NULL,
    dismissed_through bigint NOT NULL,
    archived_through bigint NOT NULL
);


--
-- Name: rowcast_item_states; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_item_states (
    org text NOT NULL COLLATE pg_catalog."C",
    account_id text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    is_delivered integer,
    is_read integer,
    is_dismissed integer,
    is_archived integer
);


--
-- Name: rowcast_keys; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_keys (
    id text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    prefix text NOT NULL COLLATE pg_catalog."C",
    hash text NOT NULL COLLATE pg_catalog."C",
    created_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_listeners; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_listeners (
    org text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    channel text NOT NULL COLLATE pg_catalog."C",
    cursor text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_members; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_members (
    org text NOT NULL COLLATE pg_catalog."C",
    channel text NOT NULL COLLATE pg_catalog."C",
    account_id text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_migrations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);


--
-- Name: rowcast_migrations_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

CREATE SEQUENCE public.rowcast_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: rowcast_migrations_id_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: -
--

ALTER SEQUENCE public.rowcast_migrations_id_seq OWNED BY public.rowcast_migrations.id;


--
-- Name: rowcast_notifications; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_notifications (
    seq bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    channel text COLLATE pg_catalog."C",
    recipient_id text COLLATE pg_catalog."C",
    sender_id text COLLATE pg_catalog."C",
    rank integer NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    status text NOT NULL COLLATE pg_catalog."C",
    source text COLLATE pg_catalog."C",
    dismissible integer NOT NULL,
    created_at text NOT NULL COLLATE pg_catalog."C",
    document text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_notify; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.rowcast_notify AS
 SELECT (NULL::text COLLATE "C") AS channel,
    (NULL::text COLLATE "C") AS payload,
    (NULL::text COLLATE "C") AS org
  WHERE false;


--
-- Name: rowcast_orgs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_orgs (
    slug text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    created_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_preferences; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_preferences (
    org text NOT NULL COLLATE pg_catalog."C",
    account_id text NOT NULL COLLATE pg_catalog."C",
    channel text NOT NULL COLLATE pg_catalog."C",
    muted integer NOT NULL,
    min_priority text NOT NULL COLLATE pg_catalog."C",
    threshold integer NOT NULL
);


--
-- Name: rowcast_presence; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_presence (
    org text NOT NULL COLLATE pg_catalog."C",
    account_id text NOT NULL COLLATE pg_catalog."C",
    replica text NOT NULL COLLATE pg_catalog."C",
    connections bigint NOT NULL,
    since bigint NOT NULL
);


--
-- Name: rowcast_publish; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.rowcast_publish AS
 SELECT (NULL::text COLLATE "C") AS channel,
    (NULL::text COLLATE "C") AS title,
    (NULL::text COLLATE "C") AS message,
    (NULL::text COLLATE "C") AS priority,
    (NULL::text COLLATE "C") AS recipient,
    (NULL::text COLLATE "C") AS type,
    (NULL::text COLLATE "C") AS source,
    (NULL::text COLLATE "C") AS tags,
    (NULL::text COLLATE "C") AS data,
    (NULL::text COLLATE "C") AS dismissible,
    (NULL::text COLLATE "C") AS org
  WHERE false;


--
-- Name: rowcast_receipts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_receipts (
    seq bigint NOT NULL,
    org text NOT NULL COLLATE pg_catalog."C",
    request text NOT NULL COLLATE pg_catalog."C",
    receipt text NOT NULL COLLATE pg_catalog."C",
    created_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_receipts_seq_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.rowcast_receipts ALTER COLUMN seq ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.rowcast_receipts_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: rowcast_replicas; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_replicas (
    id text NOT NULL COLLATE pg_catalog."C",
    seen_at bigint NOT NULL,
    gone_at bigint NOT NULL,
    heartbeat text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_revoked_identities; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_revoked_identities (
    org text NOT NULL COLLATE pg_catalog."C",
    identity text NOT NULL COLLATE pg_catalog."C",
    revoked_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_search; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_search (
    seq bigint NOT NULL,
    words tsvector NOT NULL
);


--
-- Name: rowcast_search_progress; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_search_progress (
    seq bigint NOT NULL
);


--
-- Name: rowcast_settings; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_settings (
    name text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_staged; Type: TABLE; Schema: public; Owner: -
--

CREATE UNLOGGED TABLE public.rowcast_staged (
    xact xid8 DEFAULT pg_current_xact_id() NOT NULL,
    id bigint NOT NULL,
    org text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    subject text COLLATE pg_catalog."C",
    channel text COLLATE pg_catalog."C",
    recipient_id text COLLATE pg_catalog."C",
    rank integer,
    payload text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_staged_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.rowcast_staged ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.rowcast_staged_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: rowcast_tags; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_tags (
    org text NOT NULL COLLATE pg_catalog."C",
    tag text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL
);


--
-- Name: rowcast_tally; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_tally (
    org text NOT NULL COLLATE pg_catalog."C",
    stream text NOT NULL COLLATE pg_catalog."C",
    rank integer NOT NULL,
    seq bigint NOT NULL,
    running bigint NOT NULL
);


--
-- Name: rowcast_tally_corrections; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_tally_corrections (
    org text NOT NULL COLLATE pg_catalog."C",
    stream text NOT NULL COLLATE pg_catalog."C",
    rank integer NOT NULL,
    seq bigint NOT NULL,
    delta integer NOT NULL
);


--
-- Name: rowcast_traffic; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_traffic (
    id bigint NOT NULL,
    org text NOT NULL COLLATE pg_catalog."C",
    at bigint NOT NULL,
    replica text NOT NULL COLLATE pg_catalog."C",
    publishes bigint NOT NULL,
    deliveries bigint NOT NULL,
    latencies text NOT NULL COLLATE pg_catalog."C",
    created_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_traffic_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.rowcast_traffic ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.rowcast_traffic_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: rowcast_users; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rowcast_users (
    id text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    email text COLLATE pg_catalog."C",
    username text NOT NULL COLLATE pg_catalog."C",
    external_id text COLLATE pg_catalog."C",
    identity text COLLATE pg_catalog."C",
    claims text COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    password_hash text COLLATE pg_catalog."C",
    token_version integer NOT NULL,
    created_at text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: rowcast_migrations id; Type: DEFAULT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_migrations ALTER COLUMN id SET DEFAULT nextval('public.rowcast_migrations_id_seq'::regclass);


--
-- Data for Name: orders; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.orders VALUES (0, 'late', 'secret');
INSERT INTO public.orders VALUES (1, 'late', 'secret');


--
-- Data for Name: rowcast_audit; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_audit VALUES (1, 'default', 'user.created', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', '{"email":"admin@example.com","role":"admin"}', NULL, 'first start', NULL, '2026-12-20T09:20:38.824Z');
INSERT INTO public.rowcast_audit VALUES (2, 'default', 'auth.login', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', '{}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:40.606Z');
INSERT INTO public.rowcast_audit VALUES (3, 'default', 'user.created', '01a292c0-d5ef-7a11-b274-89f008de75a9', '{"email":"zoë@example.com","role":"member"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:40.957Z');
INSERT INTO public.rowcast_audit VALUES (4, 'default', 'auth.login', '01a292c0-d5ef-7a11-b274-89f008de75a9', '{}', '01a292c0-d5ef-7a11-b274-89f008de75a9', 'zoë@example.com', '127.0.0.1', '2026-12-20T09:20:41.317Z');
INSERT INTO public.rowcast_audit VALUES (5, 'default', 'user.created', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', '{"email":"viewer@example.com","role":"member"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:41.618Z');
INSERT INTO public.rowcast_audit VALUES (6, 'default', 'auth.login', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', '{}', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', 'viewer@example.com', '127.0.0.1', '2026-12-20T09:20:41.928Z');
INSERT INTO public.rowcast_audit VALUES (7, 'default', 'user.updated', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', '{"role":"viewer","passwordChanged":true}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:42.334Z');
INSERT INTO public.rowcast_audit VALUES (8, 'default', 'auth.login', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', '{}', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', 'viewer@example.com', '127.0.0.1', '2026-12-20T09:20:42.721Z');
INSERT INTO public.rowcast_audit VALUES (9, 'default', 'user.created', '01a292c0-de9c-749b-96ef-6e609276596b', '{"email":"left@example.com","role":"member"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:43.170Z');
INSERT INTO public.rowcast_audit VALUES (10, 'default', 'auth.login', '01a292c0-de9c-749b-96ef-6e609276596b', '{}', '01a292c0-de9c-749b-96ef-6e609276596b', 'left@example.com', '127.0.0.1', '2026-12-20T09:20:43.639Z');
INSERT INTO public.rowcast_audit VALUES (11, 'default', 'user.deleted', '01a292c0-de9c-749b-96ef-6e609276596b', '{"email":"left@example.com"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:43.744Z');
INSERT INTO public.rowcast_audit VALUES (12, 'default', 'auth.login', '01a292c0-d5ef-7a11-b274-89f008de75a9', '{}', '01a292c0-d5ef-7a11-b274-89f008de75a9', 'zoë@example.com', '127.0.0.1', '2026-12-20T09:20:44.072Z');
INSERT INTO public.rowcast_audit VALUES (13, 'default', 'auth.logout', '01a292c0-d5ef-7a11-b274-89f008de75a9', '{}', '01a292c0-d5ef-7a11-b274-89f008de75a9', 'zoë@example.com', '127.0.0.1', '2026-12-20T09:20:44.107Z');
INSERT INTO public.rowcast_audit VALUES (14, 'default', 'auth.login_failed', '01a292c0-d5ef-7a11-b274-89f008de75a9', '{}', '01a292c0-d5ef-7a11-b274-89f008de75a9', 'zoë@example.com', '127.0.0.1', '2026-12-20T09:20:44.355Z');
INSERT INTO public.rowcast_audit VALUES (15, 'default', 'auth.token_minted', '01a292c0-d5ef-7a11-b274-89f008de75a9', '{}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.378Z');
INSERT INTO public.rowcast_audit VALUES (16, 'default', 'key.created', '01a292c0-e369-71a6-b1f5-364b9d1e63a3', '{"name":"Scanner","role":"member"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.395Z');
INSERT INTO public.rowcast_audit VALUES (17, 'default', 'key.created', '01a292c0-e379-7066-b76b-36d4f7c7c261', '{"name":"Old scanner","role":"admin"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.410Z');
INSERT INTO public.rowcast_audit VALUES (18, 'default', 'key.deleted', '01a292c0-e379-7066-b76b-36d4f7c7c261', '{"name":"Old scanner"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.431Z');
INSERT INTO public.rowcast_audit VALUES (19, 'default', 'org.created', 'acme', '{}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.637Z');
INSERT INTO public.rowcast_audit VALUES (20, 'acme', 'user.created', '01a292c0-e45e-7274-9ae7-d0d551fa3c33', '{"email":"admin@acme.example.com","role":"admin"}', NULL, 'operator', NULL, '2026-12-20T09:20:44.639Z');
INSERT INTO public.rowcast_audit VALUES (21, 'acme', 'auth.login', '01a292c0-e45e-7274-9ae7-d0d551fa3c33', '{}', '01a292c0-e45e-7274-9ae7-d0d551fa3c33', 'admin@acme.example.com', '127.0.0.1', '2026-12-20T09:20:44.763Z');
INSERT INTO public.rowcast_audit VALUES (22, 'acme', 'key.created', '01a292c0-e4e8-7dd9-9b9d-5ada927372cf', '{"name":"Billing","role":"member"}', '01a292c0-e45e-7274-9ae7-d0d551fa3c33', 'admin@acme.example.com', '127.0.0.1', '2026-12-20T09:20:44.778Z');
INSERT INTO public.rowcast_audit VALUES (23, 'default', 'user.created', '01a292c0-e505-7d9a-908e-cc7a64e1cd76', '{"email":"planner@example.com","role":"member"}', NULL, 'identity provider', NULL, '2026-12-20T09:20:44.807Z');
INSERT INTO public.rowcast_audit VALUES (24, 'default', 'auth.login', '01a292c0-e505-7d9a-908e-cc7a64e1cd76', '{"method":"oidc"}', '01a292c0-e505-7d9a-908e-cc7a64e1cd76', 'planner@example.com', NULL, '2026-12-20T09:20:44.810Z');
INSERT INTO public.rowcast_audit VALUES (25, 'default', 'user.created', '01a292c0-e549-7f3a-8514-1c75bc9ff84d', '{"email":"temp@example.com","role":"member"}', NULL, 'identity provider', NULL, '2026-12-20T09:20:44.880Z');
INSERT INTO public.rowcast_audit VALUES (26, 'default', 'auth.login', '01a292c0-e549-7f3a-8514-1c75bc9ff84d', '{"method":"oidc"}', '01a292c0-e549-7f3a-8514-1c75bc9ff84d', 'temp@example.com', NULL, '2026-12-20T09:20:44.890Z');
INSERT INTO public.rowcast_audit VALUES (27, 'default', 'user.deleted', '01a292c0-e549-7f3a-8514-1c75bc9ff84d', '{"email":"temp@example.com"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.938Z');
INSERT INTO public.rowcast_audit VALUES (28, 'default', 'channel.created', 'board', '{"visibility":"private"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.975Z');
INSERT INTO public.rowcast_audit VALUES (29, 'default', 'member.added', 'board', '{"accountId":"01a292c0-d5ef-7a11-b274-89f008de75a9"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:44.991Z');
INSERT INTO public.rowcast_audit VALUES (30, 'default', 'member.added', 'board', '{"accountId":"01a292c0-e369-71a6-b1f5-364b9d1e63a3"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:45.008Z');
INSERT INTO public.rowcast_audit VALUES (31, 'default', 'member.added', 'board', '{"accountId":"01a292c0-d88f-72c7-ad4e-a55bcfe79509"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:45.060Z');
INSERT INTO public.rowcast_audit VALUES (32, 'default', 'member.removed', 'board', '{"accountId":"01a292c0-d88f-72c7-ad4e-a55bcfe79509"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:45.079Z');
INSERT INTO public.rowcast_audit VALUES (33, 'default', 'channel.created', 'склад', '{"visibility":"open"}', '01a292c0-d5ef-7a11-b274-89f008de75a9', 'zoë@example.com', '127.0.0.1', '2026-12-20T09:20:45.093Z');
INSERT INTO public.rowcast_audit VALUES (34, 'default', 'channel.updated', 'склад', '{"description":"Главный склад"}', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'admin@example.com', '127.0.0.1', '2026-12-20T09:20:45.153Z');
INSERT INTO public.rowcast_audit VALUES (35, 'acme', 'channel.created', 'board', '{"visibility":"open"}', '01a292c0-e45e-7274-9ae7-d0d551fa3c33', 'admin@acme.example.com', '127.0.0.1', '2026-12-20T09:20:45.176Z');


--
-- Data for Name: rowcast_channels; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_channels VALUES ('default', 'board', '', 'private', 1, '2026-12-20T09:20:44.953Z');
INSERT INTO public.rowcast_channels VALUES ('default', 'склад', 'Главный склад', 'open', 1, '2026-12-20T09:20:45.093Z');
INSERT INTO public.rowcast_channels VALUES ('acme', 'board', '', 'open', 1, '2026-12-20T09:20:45.176Z');
INSERT INTO public.rowcast_channels VALUES ('default', 'general', '', 'open', 7, '2026-12-20T09:20:43.686Z');
INSERT INTO public.rowcast_channels VALUES ('default', 'yard', '', 'open', 3, '2026-12-20T09:20:46.383Z');
INSERT INTO public.rowcast_channels VALUES ('default', 'dock-4', '', 'open', 3, '2026-12-20T09:20:45.341Z');


--
-- Data for Name: rowcast_deliveries; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_deliveries VALUES (22, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (26, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (21, 'default', 1);
INSERT INTO public.rowcast_deliveries VALUES (17, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (28, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (29, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (24, 'default', 1);
INSERT INTO public.rowcast_deliveries VALUES (25, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (20, 'default', 1);
INSERT INTO public.rowcast_deliveries VALUES (27, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (23, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (31, 'acme', 1);
INSERT INTO public.rowcast_deliveries VALUES (46, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (48, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (47, 'default', 2);
INSERT INTO public.rowcast_deliveries VALUES (49, 'default', 2);


--
-- Data for Name: rowcast_ended_sessions; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_ended_sessions VALUES ('default', '38198ab8-eea5-4fbc-af24-dbfcf3f3f9a5', '2126-08-18T09:21:44.103Z');


--
-- Data for Name: rowcast_feed; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_feed VALUES (1, 263956937072520, 1797758438254, 'default', 'start', NULL, NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (2, 77119448400003, 1797758442330, 'default', 'account.changed', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (3, 153972601060578, 1797758443690, 'default', 'notification', '01a292c0-e0a5-7654-859f-e94499ef9158', 'general', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-e0a5-7654-859f-e94499ef9158","channel":"general","recipient":null,"recipientEmail":null,"title":"Goodbye","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-de9c-749b-96ef-6e609276596b","kind":"user","name":"left","email":"left@example.com","externalId":null},"createdAt":"2026-12-20T09:20:43.686Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (4, 188831489633376, 1797758443736, 'default', 'account.changed', '01a292c0-de9c-749b-96ef-6e609276596b', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (5, 157498522625984, 1797758444107, 'default', 'account.changed', '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (6, 146210075500341, 1797758444354, 'default', 'login.failed', 'e529670806d8fdd12f72f02a30ec8b707eec32fde67b2554f75e3e0fa0033e85', NULL, NULL, NULL, NULL, 1, NULL, 'cad0c020-7675-4d36-b550-8af8e68baa66');
INSERT INTO public.rowcast_feed VALUES (7, 29145402345228, 1797758444430, 'default', 'account.changed', '01a292c0-e379-7066-b76b-36d4f7c7c261', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (8, 70193876581566, 1797758444935, 'default', 'account.changed', '01a292c0-e549-7f3a-8514-1c75bc9ff84d', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (9, 34650595889941, 1797758444976, 'default', 'channel.changed', 'board', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (10, 42867641098721, 1797758444996, 'default', 'channel.changed', 'board', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (11, 205077694055927, 1797758445009, 'default', 'channel.changed', 'board', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (12, 248661311721060, 1797758445064, 'default', 'channel.changed', 'board', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (13, 158895885189508, 1797758445080, 'default', 'channel.changed', 'board', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (14, 94094251653616, 1797758445095, 'default', 'channel.changed', 'склад', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (15, 216715629466528, 1797758445154, 'default', 'channel.changed', 'склад', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (16, 195379473128853, 1797758445177, 'acme', 'channel.changed', 'board', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (17, 121877967033951, 1797758445345, 'default', 'notification', '01a292c0-e71d-75bd-9017-802643187273', 'dock-4', NULL, NULL, 2, 0, NULL, '{"id":"01a292c0-e71d-75bd-9017-802643187273","channel":"dock-4","recipient":null,"recipientEmail":null,"title":"Truck 7 is late","message":"It''s \"stuck\" at C:\\gate; 100% sure?\n\tSecond line","priority":"high","type":"warning","source":"gate-2","tags":["inbound","größe"],"data":{"truck":7,"load":{"tons":1.5,"items":["a",null,true],"id":9007199254740991}},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.341Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (18, 173113743621853, 1797758445389, 'default', 'bulk.updated', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', NULL, NULL, '01a292c0-cda0-71e0-b5d3-c6ae525cf657', NULL, 0, NULL, '{"action":"archive","all":true}');
INSERT INTO public.rowcast_feed VALUES (19, 156618568870520, 1797758445412, 'default', 'bulk.updated', '01a292c0-e369-71a6-b1f5-364b9d1e63a3', NULL, NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', NULL, 0, NULL, '{"action":"dismiss","all":true}');
INSERT INTO public.rowcast_feed VALUES (20, 87476914476141, 1797758445433, 'default', 'notification', '01a292c0-e76a-784e-8d38-93b999cc0c0d', 'board', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-e76a-784e-8d38-93b999cc0c0d","channel":"board","recipient":null,"recipientEmail":null,"title":"Merger talks","message":"","priority":"medium","type":"success","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-cda0-71e0-b5d3-c6ae525cf657","kind":"user","name":"admin","email":"admin@example.com","externalId":null},"createdAt":"2026-12-20T09:20:45.418Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (21, 203092590968433, 1797758445489, 'default', 'notification', '01a292c0-e7a8-7674-8d20-54e7645a65ea', NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 1, 0, NULL, '{"id":"01a292c0-e7a8-7674-8d20-54e7645a65ea","channel":null,"recipient":"01a292c0-d5ef-7a11-b274-89f008de75a9","recipientEmail":"zoë@example.com","title":"Your shift moved","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-cda0-71e0-b5d3-c6ae525cf657","kind":"user","name":"admin","email":"admin@example.com","externalId":null},"createdAt":"2026-12-20T09:20:45.480Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (22, 267012363264243, 1797758445532, 'default', 'notification', '01a292c0-e7c9-7e79-af97-40edc27903a4', 'general', NULL, NULL, 3, 0, NULL, '{"id":"01a292c0-e7c9-7e79-af97-40edc27903a4","channel":"general","recipient":null,"recipientEmail":null,"title":"Fire drill","message":"","priority":"critical","type":"info","source":null,"tags":[],"data":{},"dismissible":false,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.513Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (23, 9565344357654, 1797758445580, 'default', 'notification', '01a292c0-e809-7a43-a4e8-e12a93d98b03', 'general', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-e809-7a43-a4e8-e12a93d98b03","channel":"general","recipient":null,"recipientEmail":null,"title":"Overtime at dock 4","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":{"fields":[{"name":"approve","type":"yesno","label":"Approve it?","required":true},{"name":"hours","type":"number","min":1,"max":4},{"name":"docks","type":"multiselect","options":["4","5"]}]},"status":"open","response":null,"sender":{"id":"01a292c0-cda0-71e0-b5d3-c6ae525cf657","kind":"user","name":"admin","email":"admin@example.com","externalId":null},"createdAt":"2026-12-20T09:20:45.577Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (24, 93551898039835, 1797758445611, 'default', 'notification', '01a292c0-e827-750b-a94d-0b1f294be887', NULL, '01a292c0-d88f-72c7-ad4e-a55bcfe79509', NULL, 1, 0, NULL, '{"id":"01a292c0-e827-750b-a94d-0b1f294be887","channel":null,"recipient":"01a292c0-d88f-72c7-ad4e-a55bcfe79509","recipientEmail":"viewer@example.com","title":"Weekend shift","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":{"fields":[{"name":"approve","type":"yesno","label":"Approve it?","required":true},{"name":"hours","type":"number","min":1,"max":4},{"name":"docks","type":"multiselect","options":["4","5"]}]},"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.607Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (25, 258358728764841, 1797758445654, 'default', 'notification', '01a292c0-e845-70f3-8a88-a61ee16b732c', 'general', NULL, NULL, 0, 0, NULL, '{"id":"01a292c0-e845-70f3-8a88-a61ee16b732c","channel":"general","recipient":null,"recipientEmail":null,"title":"Forklift idle","message":"","priority":"low","type":"info","source":null,"tags":["draft"],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.637Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (43, 56911245288995, 1797758446304, 'default', 'preferences.changed', '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, NULL, NULL, NULL, 0, NULL, '');
INSERT INTO public.rowcast_feed VALUES (44, 192733067555578, 1797758446304, 'default', 'bulk.updated', '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 0, NULL, '{"action":"preferences"}');
INSERT INTO public.rowcast_feed VALUES (45, 197992807855950, 1797758446350, 'default', 'notify', NULL, 'general', NULL, NULL, NULL, 0, NULL, 'bare ✓');
INSERT INTO public.rowcast_feed VALUES (26, 59045676201700, 1797758445687, 'default', 'notification', '01a292c0-e875-7be7-9f2b-6151fef6a6ea', 'general', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-e875-7be7-9f2b-6151fef6a6ea","channel":"general","recipient":null,"recipientEmail":null,"title":"False alarm","message":"","priority":"medium","type":"error","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.685Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (27, 137726869631366, 1797758445719, 'default', 'notification', '01a292c0-e88d-7517-a21d-7423e1601c7b', 'склад', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-e88d-7517-a21d-7423e1601c7b","channel":"склад","recipient":null,"recipientEmail":null,"title":"Грузовик опаздывает","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.709Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (28, 224925479875084, 1797758445765, 'default', 'notification', '01a292c0-e8c4-7d86-b00f-3ff35f9442ed', 'dock-4', NULL, NULL, 0, 0, NULL, '{"id":"01a292c0-e8c4-7d86-b00f-3ff35f9442ed","channel":"dock-4","recipient":null,"recipientEmail":null,"title":"卡车晚点了 🚚","message":"","priority":"low","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.764Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (29, 132539573182025, 1797758445815, 'default', 'notification', '01a292c0-e8ed-7f6e-a876-080813dccad7', 'general', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-e8ed-7f6e-a876-080813dccad7","channel":"general","recipient":null,"recipientEmail":null,"title":"الشاحنة متأخرة","message":"İstanbul, Ελλάδα, ट्रक","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.805Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (30, 106400820266079, 1797758445837, 'default', 'notification', '01a292c0-e909-7142-8eac-32f5ee7c9ceb', 'general', NULL, NULL, 1, 1, NULL, '{"id":"01a292c0-e909-7142-8eac-32f5ee7c9ceb","channel":"general","recipient":null,"recipientEmail":null,"title":"Typing","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":true,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.833Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (31, 40010367451015, 1797758445874, 'acme', 'notification', '01a292c0-e922-7d79-a5b4-650ab890bff5', 'board', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-e922-7d79-a5b4-650ab890bff5","channel":"board","recipient":null,"recipientEmail":null,"title":"Truck invoice","message":"","priority":"medium","type":"info","source":null,"tags":["inbound"],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e4e8-7dd9-9b9d-5ada927372cf","kind":"key","name":"Billing","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.858Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (32, 8943819395244, 1797758445939, 'default', 'item.answered', '01a292c0-e809-7a43-a4e8-e12a93d98b03', 'general', NULL, '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 1, 0, NULL, '{"id":"01a292c0-e809-7a43-a4e8-e12a93d98b03","channel":"general","recipient":null,"recipientEmail":null,"title":"Overtime at dock 4","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":{"fields":[{"name":"approve","type":"yesno","label":"Approve it?","required":true},{"name":"hours","type":"number","min":1,"max":4},{"name":"docks","type":"multiselect","options":["4","5"]}]},"status":"answered","response":{"values":{"approve":true,"hours":2.5,"docks":["4"]},"by":{"id":"01a292c0-d88f-72c7-ad4e-a55bcfe79509","kind":"user","name":"viewer","email":"viewer@example.com","externalId":null},"at":"2026-12-20T09:20:45.935Z"},"sender":{"id":"01a292c0-cda0-71e0-b5d3-c6ae525cf657","kind":"user","name":"admin","email":"admin@example.com","externalId":null},"createdAt":"2026-12-20T09:20:45.577Z","updatedAt":"2026-12-20T09:20:45.935Z"}');
INSERT INTO public.rowcast_feed VALUES (33, 183985533012328, 1797758445959, 'default', 'item.updated', '01a292c0-e845-70f3-8a88-a61ee16b732c', 'general', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 2, 0, NULL, '{"id":"01a292c0-e845-70f3-8a88-a61ee16b732c","channel":"general","recipient":null,"recipientEmail":null,"title":"Crane idle","message":"","priority":"high","type":"info","source":null,"tags":["final"],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.637Z","updatedAt":"2026-12-20T09:20:45.953Z"}');
INSERT INTO public.rowcast_feed VALUES (34, 11443460866315, 1797758445985, 'default', 'item.updated', '01a292c0-e875-7be7-9f2b-6151fef6a6ea', 'general', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 1, 0, NULL, '{"id":"01a292c0-e875-7be7-9f2b-6151fef6a6ea","channel":"general","recipient":null,"recipientEmail":null,"title":"False alarm","message":"","priority":"medium","type":"error","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"withdrawn","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.685Z","updatedAt":"2026-12-20T09:20:45.982Z"}');
INSERT INTO public.rowcast_feed VALUES (35, 110177351861224, 1797758446024, 'default', 'item.viewed', '01a292c0-e71d-75bd-9017-802643187273', NULL, NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 0, NULL, '{"delivered":true,"read":true,"dismissed":false,"archived":false}');
INSERT INTO public.rowcast_feed VALUES (36, 250577065277487, 1797758446140, 'default', 'item.archived', '01a292c0-e76a-784e-8d38-93b999cc0c0d', NULL, NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 0, NULL, '{"delivered":false,"read":false,"dismissed":false,"archived":true}');
INSERT INTO public.rowcast_feed VALUES (37, 156470296658707, 1797758446158, 'default', 'item.dismissed', '01a292c0-e8ed-7f6e-a876-080813dccad7', NULL, NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 0, NULL, '{"delivered":false,"read":false,"dismissed":true,"archived":false}');
INSERT INTO public.rowcast_feed VALUES (38, 107559263996303, 1797758446175, 'default', 'bulk.updated', '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 0, NULL, '{"action":"archive","ids":["01a292c0-e809-7a43-a4e8-e12a93d98b03","01a292c0-e845-70f3-8a88-a61ee16b732c"]}');
INSERT INTO public.rowcast_feed VALUES (39, 257660102152937, 1797758446224, 'default', 'item.archived', '01a292c0-e845-70f3-8a88-a61ee16b732c', NULL, NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 0, NULL, '{"delivered":false,"read":false,"dismissed":false,"archived":false}');
INSERT INTO public.rowcast_feed VALUES (40, 239067633177953, 1797758446254, 'default', 'bulk.updated', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', NULL, NULL, '01a292c0-d88f-72c7-ad4e-a55bcfe79509', NULL, 0, NULL, '{"action":"read","all":true}');
INSERT INTO public.rowcast_feed VALUES (41, 39418109823940, 1797758446264, 'default', 'item.viewed', '01a292c0-e7c9-7e79-af97-40edc27903a4', NULL, NULL, '01a292c0-d88f-72c7-ad4e-a55bcfe79509', NULL, 0, NULL, '{"delivered":true,"read":false,"dismissed":false,"archived":false}');
INSERT INTO public.rowcast_feed VALUES (42, 201752898500742, 1797758446283, 'default', 'item.archived', '01a292c0-e71d-75bd-9017-802643187273', NULL, NULL, '01a292c0-cda0-71e0-b5d3-c6ae525cf657', NULL, 0, NULL, '{"delivered":false,"read":false,"dismissed":false,"archived":false}');
INSERT INTO public.rowcast_feed VALUES (46, 40447785666768, 1797758446366, 'default', 'notification', '01a292c0-eb19-789f-b35a-40380e08a6be', 'general', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-eb19-789f-b35a-40380e08a6be","channel":"general","recipient":null,"recipientEmail":null,"title":"Only once","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.361Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (47, 236043973648792, 1797758446403, 'default', 'notification', '01a292c0-eb2f-7d8a-bc88-13f0af6d61cd', 'yard', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-eb2f-7d8a-bc88-13f0af6d61cd","channel":"yard","recipient":null,"recipientEmail":null,"title":"First","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.383Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (48, 179840891695506, 1797758446403, 'default', 'notification', '01a292c0-eb2f-7251-ae90-e7f2cd3ddd9c', 'yard', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-eb2f-7251-ae90-e7f2cd3ddd9c","channel":"yard","recipient":null,"recipientEmail":null,"title":"Second","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.383Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (49, 257261181407956, 1797758446949, 'default', 'notification', '01a292c0-ed5e-76c1-a13d-68d8c1b8cd77', 'yard', NULL, NULL, 1, 0, NULL, '{"id":"01a292c0-ed5e-76c1-a13d-68d8c1b8cd77","channel":"yard","recipient":null,"recipientEmail":null,"title":"From the shell","message":"","priority":"medium","type":"info","source":null,"tags":["cli"],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.942Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (50, 2114130138365, 1797758448993, 'default', 'notify', NULL, 'orders', NULL, NULL, NULL, 0, NULL, '{"table":"orders","op":"insert","row":{"id":0,"state":"new"}}');
INSERT INTO public.rowcast_feed VALUES (51, 219995460485087, 1797758451109, 'default', 'notify', NULL, 'shipping', NULL, NULL, NULL, 0, NULL, 'handled');
INSERT INTO public.rowcast_feed VALUES (52, 45854477799894, 1797758451368, 'default', 'notify', NULL, 'orders', NULL, NULL, NULL, 0, NULL, '{"table":"orders","op":"insert","row":{"id":1,"state":"new"}}');
INSERT INTO public.rowcast_feed VALUES (53, 195910443417405, 1797758451373, 'default', 'notify', NULL, 'orders', NULL, NULL, NULL, 0, NULL, '{"table":"orders","op":"update","row":{"id":0,"state":"late"}}');
INSERT INTO public.rowcast_feed VALUES (54, 237009613506575, 1797758451373, 'default', 'notify', NULL, 'orders', NULL, NULL, NULL, 0, NULL, '{"table":"orders","op":"update","row":{"id":1,"state":"late"}}');
INSERT INTO public.rowcast_feed VALUES (55, 240928296605307, 1797758451395, 'default', 'notification', '01a292c0-feb0-7c95-9b76-cf28e5ff5079', 'dock-4', NULL, NULL, 2, 0, NULL, '{"id":"01a292c0-feb0-7c95-9b76-cf28e5ff5079","channel":"dock-4","recipient":null,"recipientEmail":null,"title":"Unindexed truck","message":"","priority":"high","type":"info","source":null,"tags":["sql"],"data":{"n":1},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":null,"createdAt":"2026-12-20T09:20:51.395Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (56, 79257099668838, 1797758451401, 'default', 'notification', '01a292c0-fec7-767e-8b8e-7507a0685359', NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 1, 0, NULL, '{"id":"01a292c0-fec7-767e-8b8e-7507a0685359","channel":null,"recipient":"01a292c0-d5ef-7a11-b274-89f008de75a9","recipientEmail":"zoë@example.com","title":"Unindexed грузовик","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":null,"createdAt":"2026-12-20T09:20:51.401Z","updatedAt":null}');
INSERT INTO public.rowcast_feed VALUES (57, 175503577073903, 1797758451407, 'default', 'notify', NULL, 'shipping', NULL, NULL, NULL, 0, NULL, 'missed 1');
INSERT INTO public.rowcast_feed VALUES (58, 43628178827771, 1797758451408, 'default', 'notify', NULL, 'shipping', NULL, NULL, NULL, 0, NULL, 'missed 2');
INSERT INTO public.rowcast_feed VALUES (59, 17851814968770, 1797758451412, 'default', 'notify', NULL, 'general', NULL, NULL, NULL, 0, NULL, 'last');
INSERT INTO public.rowcast_feed VALUES (60, 174156767013444, 1797758451414, 'acme', 'notify', NULL, 'general', NULL, NULL, NULL, 0, NULL, 'last');


--
-- Data for Name: rowcast_inboxes; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_inboxes VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 1, 1, 1, 0, 0);
INSERT INTO public.rowcast_inboxes VALUES ('acme', '01a292c0-e45e-7274-9ae7-d0d551fa3c33', 7, 7, 7, 0, 0);
INSERT INTO public.rowcast_inboxes VALUES ('acme', '01a292c0-e4e8-7dd9-9b9d-5ada927372cf', 7, 7, 7, 0, 0);
INSERT INTO public.rowcast_inboxes VALUES ('default', '01a292c0-e505-7d9a-908e-cc7a64e1cd76', 7, 7, 7, 0, 0);
INSERT INTO public.rowcast_inboxes VALUES ('default', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 1, 1, 1, 0, 17);
INSERT INTO public.rowcast_inboxes VALUES ('default', '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 6, 6, 6, 18, 0);
INSERT INTO public.rowcast_inboxes VALUES ('default', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', 1, 39, 39, 0, 0);


--
-- Data for Name: rowcast_item_states; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 17, 1, 1, NULL, NULL);
INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 21, 1, NULL, NULL, NULL);
INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 20, NULL, NULL, NULL, 1);
INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 29, NULL, NULL, 1, NULL);
INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 23, NULL, NULL, NULL, 1);
INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 25, NULL, NULL, 0, 0);
INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', 22, NULL, 0, NULL, NULL);
INSERT INTO public.rowcast_item_states VALUES ('default', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 17, NULL, NULL, 0, 0);


--
-- Data for Name: rowcast_keys; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_keys VALUES ('01a292c0-e369-71a6-b1f5-364b9d1e63a3', 'default', 'Scanner', 'member', 'rck_701371', 'e6ddb1b5c63528ae5f365e72a68d88f54ef7049779d53a893cf74ca5f3af0ab2', '2026-12-20T09:20:44.393Z');
INSERT INTO public.rowcast_keys VALUES ('01a292c0-e4e8-7dd9-9b9d-5ada927372cf', 'acme', 'Billing', 'member', 'rck_e0a09a', '4f1a80f09bd6f8a399f61d688247f4cd044fcf693b0cdac41c61b6a45b2a05e1', '2026-12-20T09:20:44.777Z');


--
-- Data for Name: rowcast_listeners; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_listeners VALUES ('default', 'shipping', 'shipping', '51-219995460485087');


--
-- Data for Name: rowcast_members; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_members VALUES ('default', 'board', '01a292c0-cda0-71e0-b5d3-c6ae525cf657');
INSERT INTO public.rowcast_members VALUES ('default', 'board', '01a292c0-d5ef-7a11-b274-89f008de75a9');
INSERT INTO public.rowcast_members VALUES ('default', 'board', '01a292c0-e369-71a6-b1f5-364b9d1e63a3');


--
-- Data for Name: rowcast_migrations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_migrations VALUES (1, 1797700000001, 'Accounts1797700000001');
INSERT INTO public.rowcast_migrations VALUES (2, 1797700000002, 'Feed1797700000002');
INSERT INTO public.rowcast_migrations VALUES (3, 1797700000003, 'Notifications1797700000003');
INSERT INTO public.rowcast_migrations VALUES (4, 1797700000004, 'Inbox1797700000004');
INSERT INTO public.rowcast_migrations VALUES (5, 1797700000005, 'PlainSql1797700000005');
INSERT INTO public.rowcast_migrations VALUES (6, 1797700000010, 'Ops1797700000010');


--
-- Data for Name: rowcast_notifications; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_notifications VALUES (3, '01a292c0-e0a5-7654-859f-e94499ef9158', 'default', 'general', NULL, '01a292c0-de9c-749b-96ef-6e609276596b', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:43.686Z', '{"id":"01a292c0-e0a5-7654-859f-e94499ef9158","channel":"general","recipient":null,"recipientEmail":null,"title":"Goodbye","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-de9c-749b-96ef-6e609276596b","kind":"user","name":"left","email":"left@example.com","externalId":null},"createdAt":"2026-12-20T09:20:43.686Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (17, '01a292c0-e71d-75bd-9017-802643187273', 'default', 'dock-4', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 2, 'warning', 'open', 'gate-2', 1, '2026-12-20T09:20:45.341Z', '{"id":"01a292c0-e71d-75bd-9017-802643187273","channel":"dock-4","recipient":null,"recipientEmail":null,"title":"Truck 7 is late","message":"It''s \"stuck\" at C:\\gate; 100% sure?\n\tSecond line","priority":"high","type":"warning","source":"gate-2","tags":["inbound","größe"],"data":{"truck":7,"load":{"tons":1.5,"items":["a",null,true],"id":9007199254740991}},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.341Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (20, '01a292c0-e76a-784e-8d38-93b999cc0c0d', 'default', 'board', NULL, '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 1, 'success', 'open', NULL, 1, '2026-12-20T09:20:45.418Z', '{"id":"01a292c0-e76a-784e-8d38-93b999cc0c0d","channel":"board","recipient":null,"recipientEmail":null,"title":"Merger talks","message":"","priority":"medium","type":"success","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-cda0-71e0-b5d3-c6ae525cf657","kind":"user","name":"admin","email":"admin@example.com","externalId":null},"createdAt":"2026-12-20T09:20:45.418Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (21, '01a292c0-e7a8-7674-8d20-54e7645a65ea', 'default', NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:45.480Z', '{"id":"01a292c0-e7a8-7674-8d20-54e7645a65ea","channel":null,"recipient":"01a292c0-d5ef-7a11-b274-89f008de75a9","recipientEmail":"zoë@example.com","title":"Your shift moved","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-cda0-71e0-b5d3-c6ae525cf657","kind":"user","name":"admin","email":"admin@example.com","externalId":null},"createdAt":"2026-12-20T09:20:45.480Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (22, '01a292c0-e7c9-7e79-af97-40edc27903a4', 'default', 'general', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 3, 'info', 'open', NULL, 0, '2026-12-20T09:20:45.513Z', '{"id":"01a292c0-e7c9-7e79-af97-40edc27903a4","channel":"general","recipient":null,"recipientEmail":null,"title":"Fire drill","message":"","priority":"critical","type":"info","source":null,"tags":[],"data":{},"dismissible":false,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.513Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (24, '01a292c0-e827-750b-a94d-0b1f294be887', 'default', NULL, '01a292c0-d88f-72c7-ad4e-a55bcfe79509', '01a292c0-d5ef-7a11-b274-89f008de75a9', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:45.607Z', '{"id":"01a292c0-e827-750b-a94d-0b1f294be887","channel":null,"recipient":"01a292c0-d88f-72c7-ad4e-a55bcfe79509","recipientEmail":"viewer@example.com","title":"Weekend shift","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":{"fields":[{"name":"approve","type":"yesno","label":"Approve it?","required":true},{"name":"hours","type":"number","min":1,"max":4},{"name":"docks","type":"multiselect","options":["4","5"]}]},"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.607Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (27, '01a292c0-e88d-7517-a21d-7423e1601c7b', 'default', 'склад', NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:45.709Z', '{"id":"01a292c0-e88d-7517-a21d-7423e1601c7b","channel":"склад","recipient":null,"recipientEmail":null,"title":"Грузовик опаздывает","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.709Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (28, '01a292c0-e8c4-7d86-b00f-3ff35f9442ed', 'default', 'dock-4', NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', 0, 'info', 'open', NULL, 1, '2026-12-20T09:20:45.764Z', '{"id":"01a292c0-e8c4-7d86-b00f-3ff35f9442ed","channel":"dock-4","recipient":null,"recipientEmail":null,"title":"卡车晚点了 🚚","message":"","priority":"low","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.764Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (25, '01a292c0-e845-70f3-8a88-a61ee16b732c', 'default', 'general', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 2, 'info', 'open', NULL, 1, '2026-12-20T09:20:45.637Z', '{"id":"01a292c0-e845-70f3-8a88-a61ee16b732c","channel":"general","recipient":null,"recipientEmail":null,"title":"Crane idle","message":"","priority":"high","type":"info","source":null,"tags":["final"],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.637Z","updatedAt":"2026-12-20T09:20:45.953Z"}');
INSERT INTO public.rowcast_notifications VALUES (26, '01a292c0-e875-7be7-9f2b-6151fef6a6ea', 'default', 'general', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 1, 'error', 'withdrawn', NULL, 1, '2026-12-20T09:20:45.685Z', '{"id":"01a292c0-e875-7be7-9f2b-6151fef6a6ea","channel":"general","recipient":null,"recipientEmail":null,"title":"False alarm","message":"","priority":"medium","type":"error","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"withdrawn","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.685Z","updatedAt":"2026-12-20T09:20:45.982Z"}');
INSERT INTO public.rowcast_notifications VALUES (29, '01a292c0-e8ed-7f6e-a876-080813dccad7', 'default', 'general', NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:45.805Z', '{"id":"01a292c0-e8ed-7f6e-a876-080813dccad7","channel":"general","recipient":null,"recipientEmail":null,"title":"الشاحنة متأخرة","message":"İstanbul, Ελλάδα, ट्रक","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-d5ef-7a11-b274-89f008de75a9","kind":"user","name":"Zoë Işık","email":"zoë@example.com","externalId":"E-7"},"createdAt":"2026-12-20T09:20:45.805Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (31, '01a292c0-e922-7d79-a5b4-650ab890bff5', 'acme', 'board', NULL, '01a292c0-e4e8-7dd9-9b9d-5ada927372cf', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:45.858Z', '{"id":"01a292c0-e922-7d79-a5b4-650ab890bff5","channel":"board","recipient":null,"recipientEmail":null,"title":"Truck invoice","message":"","priority":"medium","type":"info","source":null,"tags":["inbound"],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e4e8-7dd9-9b9d-5ada927372cf","kind":"key","name":"Billing","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:45.858Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (23, '01a292c0-e809-7a43-a4e8-e12a93d98b03', 'default', 'general', NULL, '01a292c0-cda0-71e0-b5d3-c6ae525cf657', 1, 'info', 'answered', NULL, 1, '2026-12-20T09:20:45.577Z', '{"id":"01a292c0-e809-7a43-a4e8-e12a93d98b03","channel":"general","recipient":null,"recipientEmail":null,"title":"Overtime at dock 4","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":{"fields":[{"name":"approve","type":"yesno","label":"Approve it?","required":true},{"name":"hours","type":"number","min":1,"max":4},{"name":"docks","type":"multiselect","options":["4","5"]}]},"status":"answered","response":{"values":{"approve":true,"hours":2.5,"docks":["4"]},"by":{"id":"01a292c0-d88f-72c7-ad4e-a55bcfe79509","kind":"user","name":"viewer","email":"viewer@example.com","externalId":null},"at":"2026-12-20T09:20:45.935Z"},"sender":{"id":"01a292c0-cda0-71e0-b5d3-c6ae525cf657","kind":"user","name":"admin","email":"admin@example.com","externalId":null},"createdAt":"2026-12-20T09:20:45.577Z","updatedAt":"2026-12-20T09:20:45.935Z"}');
INSERT INTO public.rowcast_notifications VALUES (46, '01a292c0-eb19-789f-b35a-40380e08a6be', 'default', 'general', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:46.361Z', '{"id":"01a292c0-eb19-789f-b35a-40380e08a6be","channel":"general","recipient":null,"recipientEmail":null,"title":"Only once","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.361Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (47, '01a292c0-eb2f-7d8a-bc88-13f0af6d61cd', 'default', 'yard', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:46.383Z', '{"id":"01a292c0-eb2f-7d8a-bc88-13f0af6d61cd","channel":"yard","recipient":null,"recipientEmail":null,"title":"First","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.383Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (48, '01a292c0-eb2f-7251-ae90-e7f2cd3ddd9c', 'default', 'yard', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:46.383Z', '{"id":"01a292c0-eb2f-7251-ae90-e7f2cd3ddd9c","channel":"yard","recipient":null,"recipientEmail":null,"title":"Second","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.383Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (49, '01a292c0-ed5e-76c1-a13d-68d8c1b8cd77', 'default', 'yard', NULL, '01a292c0-e369-71a6-b1f5-364b9d1e63a3', 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:46.942Z', '{"id":"01a292c0-ed5e-76c1-a13d-68d8c1b8cd77","channel":"yard","recipient":null,"recipientEmail":null,"title":"From the shell","message":"","priority":"medium","type":"info","source":null,"tags":["cli"],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":{"id":"01a292c0-e369-71a6-b1f5-364b9d1e63a3","kind":"key","name":"Scanner","email":null,"externalId":null},"createdAt":"2026-12-20T09:20:46.942Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (55, '01a292c0-feb0-7c95-9b76-cf28e5ff5079', 'default', 'dock-4', NULL, NULL, 2, 'info', 'open', NULL, 1, '2026-12-20T09:20:51.395Z', '{"id":"01a292c0-feb0-7c95-9b76-cf28e5ff5079","channel":"dock-4","recipient":null,"recipientEmail":null,"title":"Unindexed truck","message":"","priority":"high","type":"info","source":null,"tags":["sql"],"data":{"n":1},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":null,"createdAt":"2026-12-20T09:20:51.395Z","updatedAt":null}');
INSERT INTO public.rowcast_notifications VALUES (56, '01a292c0-fec7-767e-8b8e-7507a0685359', 'default', NULL, '01a292c0-d5ef-7a11-b274-89f008de75a9', NULL, 1, 'info', 'open', NULL, 1, '2026-12-20T09:20:51.401Z', '{"id":"01a292c0-fec7-767e-8b8e-7507a0685359","channel":null,"recipient":"01a292c0-d5ef-7a11-b274-89f008de75a9","recipientEmail":"zoë@example.com","title":"Unindexed грузовик","message":"","priority":"medium","type":"info","source":null,"tags":[],"data":{},"dismissible":true,"transient":false,"form":null,"status":"open","response":null,"sender":null,"createdAt":"2026-12-20T09:20:51.401Z","updatedAt":null}');


--
-- Data for Name: rowcast_orgs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_orgs VALUES ('default', 'Default', '2026-12-20T09:20:38.175Z');
INSERT INTO public.rowcast_orgs VALUES ('acme', 'Acme', '2026-12-20T09:20:44.636Z');


--
-- Data for Name: rowcast_preferences; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_preferences VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 'склад', 1, 'low', 3);
INSERT INTO public.rowcast_preferences VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', 'dock-4', 0, 'high', 2);


--
-- Data for Name: rowcast_presence; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_presence VALUES ('default', '01a292c0-d5ef-7a11-b274-89f008de75a9', '1e542980', 1, 1797758445540);
INSERT INTO public.rowcast_presence VALUES ('default', '01a292c0-d88f-72c7-ad4e-a55bcfe79509', '1e542980', 1, 1797758445540);
INSERT INTO public.rowcast_presence VALUES ('acme', '01a292c0-e45e-7274-9ae7-d0d551fa3c33', '1e542980', 1, 1797758445540);


--
-- Data for Name: rowcast_receipts; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_receipts VALUES (1, 'default', 'default 01a292c0-e369-71a6-b1f5-364b9d1e63a3 once', '{"payloads":["{\"id\":\"01a292c0-eb19-789f-b35a-40380e08a6be\",\"channel\":\"general\",\"recipient\":null,\"recipientEmail\":null,\"title\":\"Only once\",\"message\":\"\",\"priority\":\"medium\",\"type\":\"info\",\"source\":null,\"tags\":[],\"data\":{},\"dismissible\":true,\"transient\":false,\"form\":null,\"status\":\"open\",\"response\":null,\"sender\":{\"id\":\"01a292c0-e369-71a6-b1f5-364b9d1e63a3\",\"kind\":\"key\",\"name\":\"Scanner\",\"email\":null,\"externalId\":null},\"createdAt\":\"2026-12-20T09:20:46.361Z\",\"updatedAt\":null}"],"cursor":"46-40447785666768","replayed":false}', '2026-12-20T09:20:46.368Z');
INSERT INTO public.rowcast_receipts VALUES (2, 'default', 'default 01a292c0-e369-71a6-b1f5-364b9d1e63a3 batch', '{"payloads":["{\"id\":\"01a292c0-eb2f-7d8a-bc88-13f0af6d61cd\",\"channel\":\"yard\",\"recipient\":null,\"recipientEmail\":null,\"title\":\"First\",\"message\":\"\",\"priority\":\"medium\",\"type\":\"info\",\"source\":null,\"tags\":[],\"data\":{},\"dismissible\":true,\"transient\":false,\"form\":null,\"status\":\"open\",\"response\":null,\"sender\":{\"id\":\"01a292c0-e369-71a6-b1f5-364b9d1e63a3\",\"kind\":\"key\",\"name\":\"Scanner\",\"email\":null,\"externalId\":null},\"createdAt\":\"2026-12-20T09:20:46.383Z\",\"updatedAt\":null}","{\"id\":\"01a292c0-eb2f-7251-ae90-e7f2cd3ddd9c\",\"channel\":\"yard\",\"recipient\":null,\"recipientEmail\":null,\"title\":\"Second\",\"message\":\"\",\"priority\":\"medium\",\"type\":\"info\",\"source\":null,\"tags\":[],\"data\":{},\"dismissible\":true,\"transient\":false,\"form\":null,\"status\":\"open\",\"response\":null,\"sender\":{\"id\":\"01a292c0-e369-71a6-b1f5-364b9d1e63a3\",\"kind\":\"key\",\"name\":\"Scanner\",\"email\":null,\"externalId\":null},\"createdAt\":\"2026-12-20T09:20:46.383Z\",\"updatedAt\":null}"],"cursor":"48-179840891695506","replayed":false}', '2026-12-20T09:20:46.403Z');
INSERT INTO public.rowcast_receipts VALUES (3, 'default', 'default 01a292c0-e369-71a6-b1f5-364b9d1e63a3 2028104476-692285746-2408782432-3186497529', '{"payloads":["{\"id\":\"01a292c0-ed5e-76c1-a13d-68d8c1b8cd77\",\"channel\":\"yard\",\"recipient\":null,\"recipientEmail\":null,\"title\":\"From the shell\",\"message\":\"\",\"priority\":\"medium\",\"type\":\"info\",\"source\":null,\"tags\":[\"cli\"],\"data\":{},\"dismissible\":true,\"transient\":false,\"form\":null,\"status\":\"open\",\"response\":null,\"sender\":{\"id\":\"01a292c0-e369-71a6-b1f5-364b9d1e63a3\",\"kind\":\"key\",\"name\":\"Scanner\",\"email\":null,\"externalId\":null},\"createdAt\":\"2026-12-20T09:20:46.942Z\",\"updatedAt\":null}"],"cursor":"49-257261181407956","replayed":false}', '2026-12-20T09:20:46.949Z');


--
-- Data for Name: rowcast_replicas; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_replicas VALUES ('1e542980', 1797758451008, 1797758454008, '{"id":"1e542980","seenAt":1797758451008,"goneAt":1797758454008,"hasStopped":false,"startedAt":1797758439139,"host":"hub","pid":31897,"version":"0.1.0","memoryBytes":138452992,"queuedWrites":0,"orgs":[{"org":"default","connections":2,"catchingUp":0},{"org":"acme","connections":1,"catchingUp":0}],"feedPosition":50,"lagRows":0,"lagMs":0}');


--
-- Data for Name: rowcast_revoked_identities; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_revoked_identities VALUES ('default', '7d2c1f0a-3b64-4e59-9a18-c5e0f6b7a842 e4a81d07-96bc-42f5-b3d0-7c5f2a6e8d19', '2026-12-20T09:20:44.921Z');
INSERT INTO public.rowcast_revoked_identities VALUES ('default', 'e4a81d07-96bc-42f5-b3d0-7c5f2a6e8d19', '2026-12-20T09:20:44.923Z');


--
-- Data for Name: rowcast_search; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_search VALUES (3, '''default/goodbye'':1');
INSERT INTO public.rowcast_search VALUES (17, '''default/100'':11 ''default/2'':16 ''default/7'':2 ''default/at'':8 ''default/c'':9 ''default/gate'':10,15 ''default/große'':18 ''default/inbound'':17 ''default/is'':3 ''default/it'':5 ''default/late'':4 ''default/line'':14 ''default/s'':6 ''default/second'':13 ''default/stuck'':7 ''default/sure'':12 ''default/truck'':1');
INSERT INTO public.rowcast_search VALUES (20, '''default/merger'':1 ''default/talks'':2');
INSERT INTO public.rowcast_search VALUES (21, '''default/moved'':3 ''default/shift'':2 ''default/your'':1');
INSERT INTO public.rowcast_search VALUES (22, '''default/drill'':2 ''default/fire'':1');
INSERT INTO public.rowcast_search VALUES (23, '''default/4'':4 ''default/at'':2 ''default/dock'':3 ''default/overtime'':1');
INSERT INTO public.rowcast_search VALUES (24, '''default/shift'':2 ''default/weekend'':1');
INSERT INTO public.rowcast_search VALUES (25, '''default/crane'':1 ''default/final'':3 ''default/idle'':2');
INSERT INTO public.rowcast_search VALUES (26, '''default/alarm'':2 ''default/false'':1');
INSERT INTO public.rowcast_search VALUES (27, '''default/грузовик'':1 ''default/опаздывает'':2');
INSERT INTO public.rowcast_search VALUES (28, '''default/卡车晚点了'':1');
INSERT INTO public.rowcast_search VALUES (29, '''default/istanbul'':3 ''default/ελλάδα'':4 ''default/الشاحنة'':1 ''default/متأخرة'':2 ''default/ट'':5 ''default/रक'':6');
INSERT INTO public.rowcast_search VALUES (31, '''acme/inbound'':3 ''acme/invoice'':2 ''acme/truck'':1');
INSERT INTO public.rowcast_search VALUES (46, '''default/once'':2 ''default/only'':1');
INSERT INTO public.rowcast_search VALUES (47, '''default/first'':1');
INSERT INTO public.rowcast_search VALUES (48, '''default/second'':1');
INSERT INTO public.rowcast_search VALUES (49, '''default/cli'':4 ''default/from'':1 ''default/shell'':3 ''default/the'':2');


--
-- Data for Name: rowcast_search_progress; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_search_progress VALUES (49);


--
-- Data for Name: rowcast_settings; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_settings VALUES ('token_secret', 'd196055d23c66eca5a42c44be92b45bd6866d78d05d32a1c4823aa2bea24df04');


--
-- Data for Name: rowcast_staged; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Data for Name: rowcast_tags; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_tags VALUES ('default', 'inbound', 17);
INSERT INTO public.rowcast_tags VALUES ('default', 'größe', 17);
INSERT INTO public.rowcast_tags VALUES ('acme', 'inbound', 31);
INSERT INTO public.rowcast_tags VALUES ('default', 'final', 25);
INSERT INTO public.rowcast_tags VALUES ('default', 'cli', 49);
INSERT INTO public.rowcast_tags VALUES ('default', 'sql', 55);


--
-- Data for Name: rowcast_tally; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_tally VALUES ('default', '#general', 1, 3, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#dock-4', 2, 17, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#board', 1, 20, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '@01a292c0-d5ef-7a11-b274-89f008de75a9', 1, 21, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#general', 3, 22, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#general', 1, 23, 2);
INSERT INTO public.rowcast_tally VALUES ('default', '@01a292c0-d88f-72c7-ad4e-a55bcfe79509', 1, 24, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#general', 0, 25, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#general', 1, 26, 3);
INSERT INTO public.rowcast_tally VALUES ('default', '#склад', 1, 27, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#dock-4', 0, 28, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#general', 1, 29, 4);
INSERT INTO public.rowcast_tally VALUES ('acme', '#board', 1, 31, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#general', 1, 46, 5);
INSERT INTO public.rowcast_tally VALUES ('default', '#yard', 1, 47, 1);
INSERT INTO public.rowcast_tally VALUES ('default', '#yard', 1, 48, 2);
INSERT INTO public.rowcast_tally VALUES ('default', '#yard', 1, 49, 3);
INSERT INTO public.rowcast_tally VALUES ('default', '#dock-4', 2, 55, 2);
INSERT INTO public.rowcast_tally VALUES ('default', '@01a292c0-d5ef-7a11-b274-89f008de75a9', 1, 56, 2);


--
-- Data for Name: rowcast_tally_corrections; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_tally_corrections VALUES ('default', '#general', 0, 25, -1);
INSERT INTO public.rowcast_tally_corrections VALUES ('default', '#general', 2, 25, 1);
INSERT INTO public.rowcast_tally_corrections VALUES ('default', '#general', 1, 26, -1);


--
-- Data for Name: rowcast_traffic; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_traffic VALUES (1, 'default', 1797758440000, '1e542980', 1, 0, '{}', '2026-12-20T09:20:44.006Z');
INSERT INTO public.rowcast_traffic VALUES (2, '*', 1797758440000, '1e542980', 1, 0, '{}', '2026-12-20T09:20:44.006Z');
INSERT INTO public.rowcast_traffic VALUES (3, 'default', 1797758445000, '1e542980', 3, 4, '{"8":1,"34":1,"36":1}', '2026-12-20T09:20:45.538Z');
INSERT INTO public.rowcast_traffic VALUES (4, '*', 1797758445000, '1e542980', 3, 4, '{"8":1,"34":1,"36":1}', '2026-12-20T09:20:45.538Z');
INSERT INTO public.rowcast_traffic VALUES (5, 'default', 1797758445000, '1e542980', 9, 23, '{"15":1,"17":2,"24":1,"25":1,"26":2,"27":1,"32":2,"34":2}', '2026-12-20T09:20:46.037Z');
INSERT INTO public.rowcast_traffic VALUES (6, 'acme', 1797758445000, '1e542980', 1, 1, '{"33":1}', '2026-12-20T09:20:46.037Z');
INSERT INTO public.rowcast_traffic VALUES (7, '*', 1797758445000, '1e542980', 10, 24, '{"15":1,"17":2,"24":1,"25":1,"26":2,"27":1,"32":2,"33":1,"34":2}', '2026-12-20T09:20:46.037Z');
INSERT INTO public.rowcast_traffic VALUES (8, 'default', 1797758445000, '1e542980', 4, 16, '{"8":2,"12":1,"19":3,"21":1,"24":1,"25":2,"37":1,"38":1}', '2026-12-20T09:20:46.532Z');
INSERT INTO public.rowcast_traffic VALUES (9, '*', 1797758445000, '1e542980', 4, 16, '{"8":2,"12":1,"19":3,"21":1,"24":1,"25":2,"37":1,"38":1}', '2026-12-20T09:20:46.532Z');
INSERT INTO public.rowcast_traffic VALUES (10, 'default', 1797758445000, '1e542980', 1, 2, '{"21":1}', '2026-12-20T09:20:47.065Z');
INSERT INTO public.rowcast_traffic VALUES (11, '*', 1797758445000, '1e542980', 1, 2, '{"21":1}', '2026-12-20T09:20:47.065Z');
INSERT INTO public.rowcast_traffic VALUES (12, 'default', 1797758445000, '1e542980', 1, 2, '{"24":1}', '2026-12-20T09:20:49.014Z');
INSERT INTO public.rowcast_traffic VALUES (13, '*', 1797758445000, '1e542980', 1, 2, '{"24":1}', '2026-12-20T09:20:49.014Z');


--
-- Data for Name: rowcast_users; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rowcast_users VALUES ('01a292c0-cda0-71e0-b5d3-c6ae525cf657', 'default', 'admin@example.com', 'admin', NULL, NULL, NULL, 'admin', 'scrypt$32768$8$1$oEM195Vb0tXOuBFu758GDQ==$Q1TvRaY3DA9HpcLZArq4RBrfacC0LtDajDqcCVU/vtY=', 0, '2026-12-20T09:20:38.817Z');
INSERT INTO public.rowcast_users VALUES ('01a292c0-d5ef-7a11-b274-89f008de75a9', 'default', 'zoë@example.com', 'Zoë Işık', 'E-7', NULL, NULL, 'member', 'scrypt$32768$8$1$BX2s9TrhrVSbdEjRS4j55Q==$Z4OYVUmtuo5LffaS9KvupspqKtfCBktvPUmKcurrU/Y=', 0, '2026-12-20T09:20:40.943Z');
INSERT INTO public.rowcast_users VALUES ('01a292c0-d88f-72c7-ad4e-a55bcfe79509', 'default', 'viewer@example.com', 'viewer', NULL, NULL, NULL, 'viewer', 'scrypt$32768$8$1$kTJuCKnEEUUmb3Xrb3HZgQ==$WPDrCU+HpBM51B+qGYNICC1NPVlJIltK8HwKGsR0Zy0=', 1, '2026-12-20T09:20:41.615Z');
INSERT INTO public.rowcast_users VALUES ('01a292c0-e45e-7274-9ae7-d0d551fa3c33', 'acme', 'admin@acme.example.com', 'admin', NULL, NULL, NULL, 'admin', 'scrypt$32768$8$1$rK+645piNVH+6bIRMHJJNA==$LjV+BASBfwk+aHnxcvGXJSM+Ebvs3WHlHdc6gA2pAak=', 0, '2026-12-20T09:20:44.638Z');
INSERT INTO public.rowcast_users VALUES ('01a292c0-e505-7d9a-908e-cc7a64e1cd76', 'default', 'planner@example.com', 'planner', '0b9e6c52-41d7-4f3a-8c26-d1a7e5f09b34', '7d2c1f0a-3b64-4e59-9a18-c5e0f6b7a842 0b9e6c52-41d7-4f3a-8c26-d1a7e5f09b34', '{"issuedAt":1797757844000,"name":"planner","email":"planner@example.com","role":"member"}', 'member', NULL, 0, '2026-12-20T09:20:44.805Z');


--
-- Name: rowcast_audit_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.rowcast_audit_id_seq', 35, true);


--
-- Name: rowcast_feed_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.rowcast_feed_id_seq', 60, true);


--
-- Name: rowcast_migrations_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.rowcast_migrations_id_seq', 6, true);


--
-- Name: rowcast_receipts_seq_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.rowcast_receipts_seq_seq', 3, true);


--
-- Name: rowcast_staged_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.rowcast_staged_id_seq', 10, true);


--
-- Name: rowcast_traffic_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.rowcast_traffic_id_seq', 13, true);


--
-- Name: rowcast_migrations PK_60d60bce291552ac5e0b1ce8a3b; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_migrations
    ADD CONSTRAINT "PK_60d60bce291552ac5e0b1ce8a3b" PRIMARY KEY (id);


--
-- Name: orders orders_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_pkey PRIMARY KEY (id);


--
-- Name: rowcast_audit rowcast_audit_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_audit
    ADD CONSTRAINT rowcast_audit_pkey PRIMARY KEY (id);


--
-- Name: rowcast_channels rowcast_channels_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_channels
    ADD CONSTRAINT rowcast_channels_pkey PRIMARY KEY (org, name);


--
-- Name: rowcast_deliveries rowcast_deliveries_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_deliveries
    ADD CONSTRAINT rowcast_deliveries_pkey PRIMARY KEY (seq);


--
-- Name: rowcast_ended_sessions rowcast_ended_sessions_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_ended_sessions
    ADD CONSTRAINT rowcast_ended_sessions_pkey PRIMARY KEY (org, id);


--
-- Name: rowcast_feed rowcast_feed_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_feed
    ADD CONSTRAINT rowcast_feed_pkey PRIMARY KEY (id);


--
-- Name: rowcast_inboxes rowcast_inboxes_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_inboxes
    ADD CONSTRAINT rowcast_inboxes_pkey PRIMARY KEY (org, account_id);


--
-- Name: rowcast_item_states rowcast_item_states_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_item_states
    ADD CONSTRAINT rowcast_item_states_pkey PRIMARY KEY (org, account_id, seq);


--
-- Name: rowcast_keys rowcast_keys_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_keys
    ADD CONSTRAINT rowcast_keys_pkey PRIMARY KEY (id);


--
-- Name: rowcast_listeners rowcast_listeners_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_listeners
    ADD CONSTRAINT rowcast_listeners_pkey PRIMARY KEY (org, name, channel);


--
-- Name: rowcast_members rowcast_members_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_members
    ADD CONSTRAINT rowcast_members_pkey PRIMARY KEY (org, channel, account_id);


--
-- Name: rowcast_notifications rowcast_notifications_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_notifications
    ADD CONSTRAINT rowcast_notifications_pkey PRIMARY KEY (seq);


--
-- Name: rowcast_orgs rowcast_orgs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_orgs
    ADD CONSTRAINT rowcast_orgs_pkey PRIMARY KEY (slug);


--
-- Name: rowcast_preferences rowcast_preferences_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_preferences
    ADD CONSTRAINT rowcast_preferences_pkey PRIMARY KEY (org, account_id, channel);


--
-- Name: rowcast_presence rowcast_presence_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_presence
    ADD CONSTRAINT rowcast_presence_pkey PRIMARY KEY (org, account_id, replica);


--
-- Name: rowcast_receipts rowcast_receipts_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_receipts
    ADD CONSTRAINT rowcast_receipts_pkey PRIMARY KEY (seq);


--
-- Name: rowcast_replicas rowcast_replicas_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_replicas
    ADD CONSTRAINT rowcast_replicas_pkey PRIMARY KEY (id);


--
-- Name: rowcast_revoked_identities rowcast_revoked_identities_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_revoked_identities
    ADD CONSTRAINT rowcast_revoked_identities_pkey PRIMARY KEY (org, identity);


--
-- Name: rowcast_search rowcast_search_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_search
    ADD CONSTRAINT rowcast_search_pkey PRIMARY KEY (seq);


--
-- Name: rowcast_settings rowcast_settings_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_settings
    ADD CONSTRAINT rowcast_settings_pkey PRIMARY KEY (name);


--
-- Name: rowcast_staged rowcast_staged_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_staged
    ADD CONSTRAINT rowcast_staged_pkey PRIMARY KEY (xact, id);


--
-- Name: rowcast_tags rowcast_tags_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_tags
    ADD CONSTRAINT rowcast_tags_pkey PRIMARY KEY (org, tag, seq);


--
-- Name: rowcast_tally_corrections rowcast_tally_corrections_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_tally_corrections
    ADD CONSTRAINT rowcast_tally_corrections_pkey PRIMARY KEY (org, stream, rank, seq);


--
-- Name: rowcast_tally rowcast_tally_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_tally
    ADD CONSTRAINT rowcast_tally_pkey PRIMARY KEY (org, stream, rank, seq);


--
-- Name: rowcast_traffic rowcast_traffic_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_traffic
    ADD CONSTRAINT rowcast_traffic_pkey PRIMARY KEY (id);


--
-- Name: rowcast_users rowcast_users_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_users
    ADD CONSTRAINT rowcast_users_pkey PRIMARY KEY (id);


--
-- Name: rowcast_audit_by_org; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_audit_by_org ON public.rowcast_audit USING btree (org, id);


--
-- Name: rowcast_channels_private; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_channels_private ON public.rowcast_channels USING btree (org, visibility, name) WHERE (visibility = 'private'::text);


--
-- Name: rowcast_ended_sessions_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_ended_sessions_by_expiry ON public.rowcast_ended_sessions USING btree (expires_at);


--
-- Name: rowcast_feed_transient; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_feed_transient ON public.rowcast_feed USING btree (id) WHERE (transient = 1);


--
-- Name: rowcast_item_states_by_seq; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_item_states_by_seq ON public.rowcast_item_states USING btree (seq);


--
-- Name: rowcast_item_states_reopened; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_item_states_reopened ON public.rowcast_item_states USING btree (org, account_id, seq, is_read, is_dismissed, is_archived) WHERE ((is_read = 0) OR (is_dismissed = 0) OR (is_archived = 0));


--
-- Name: rowcast_item_states_settled; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_item_states_settled ON public.rowcast_item_states USING btree (org, account_id, seq, is_read, is_dismissed, is_archived) WHERE ((is_read = 1) OR (is_dismissed = 1) OR (is_archived = 1));


--
-- Name: rowcast_keys_by_hash; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX rowcast_keys_by_hash ON public.rowcast_keys USING btree (hash);


--
-- Name: rowcast_keys_by_org; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_keys_by_org ON public.rowcast_keys USING btree (org, id);


--
-- Name: rowcast_notifications_by_broadcast; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_broadcast ON public.rowcast_notifications USING btree (org, seq) WHERE (recipient_id IS NULL);


--
-- Name: rowcast_notifications_by_channel; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_channel ON public.rowcast_notifications USING btree (org, channel, seq) WHERE (channel IS NOT NULL);


--
-- Name: rowcast_notifications_by_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX rowcast_notifications_by_id ON public.rowcast_notifications USING btree (id);


--
-- Name: rowcast_notifications_by_rank; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_rank ON public.rowcast_notifications USING btree (org, rank, seq);


--
-- Name: rowcast_notifications_by_recipient; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_recipient ON public.rowcast_notifications USING btree (org, recipient_id, seq) WHERE (recipient_id IS NOT NULL);


--
-- Name: rowcast_notifications_by_sender; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_sender ON public.rowcast_notifications USING btree (org, sender_id, seq);


--
-- Name: rowcast_notifications_by_source; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_source ON public.rowcast_notifications USING btree (org, source, seq) WHERE (source IS NOT NULL);


--
-- Name: rowcast_notifications_by_status; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_status ON public.rowcast_notifications USING btree (org, status, seq);


--
-- Name: rowcast_notifications_by_sticky; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_sticky ON public.rowcast_notifications USING btree (org, seq) WHERE (dismissible = 0);


--
-- Name: rowcast_notifications_by_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_time ON public.rowcast_notifications USING btree (org, created_at, seq);


--
-- Name: rowcast_notifications_by_type; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_notifications_by_type ON public.rowcast_notifications USING btree (org, type, seq);


--
-- Name: rowcast_presence_by_replica; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_presence_by_replica ON public.rowcast_presence USING btree (replica);


--
-- Name: rowcast_receipts_by_request; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_receipts_by_request ON public.rowcast_receipts USING btree (request);


--
-- Name: rowcast_search_by_words; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_search_by_words ON public.rowcast_search USING gin (words);


--
-- Name: rowcast_tally_direct; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX rowcast_tally_direct ON public.rowcast_tally USING btree (org, stream, rank, running) WHERE (stream ~~ '@%'::text);


--
-- Name: rowcast_traffic_by_org; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_traffic_by_org ON public.rowcast_traffic USING btree (org, at);


--
-- Name: rowcast_users_by_email; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX rowcast_users_by_email ON public.rowcast_users USING btree (email, org);


--
-- Name: rowcast_users_by_external_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX rowcast_users_by_external_id ON public.rowcast_users USING btree (org, external_id);


--
-- Name: rowcast_users_by_identity; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX rowcast_users_by_identity ON public.rowcast_users USING btree (org, identity);


--
-- Name: rowcast_users_by_org; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rowcast_users_by_org ON public.rowcast_users USING btree (org, id);


--
-- Name: rowcast_feed rowcast_enter_feed; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER rowcast_enter_feed BEFORE INSERT ON public.rowcast_feed FOR EACH STATEMENT EXECUTE FUNCTION public.rowcast_enter_feed();


--
-- Name: rowcast_feed rowcast_file_notifications; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER rowcast_file_notifications AFTER INSERT ON public.rowcast_feed REFERENCING NEW TABLE AS appended FOR EACH STATEMENT EXECUTE FUNCTION public.rowcast_file_notifications();


--
-- Name: rowcast_notify rowcast_notify_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER rowcast_notify_insert INSTEAD OF INSERT ON public.rowcast_notify FOR EACH ROW EXECUTE FUNCTION public.rowcast_notify_insert();


--
-- Name: rowcast_publish rowcast_publish_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER rowcast_publish_insert INSTEAD OF INSERT ON public.rowcast_publish FOR EACH ROW EXECUTE FUNCTION public.rowcast_publish_insert();


--
-- Name: rowcast_staged rowcast_release; Type: TRIGGER; Schema: public; Owner: -
--

CREATE CONSTRAINT TRIGGER rowcast_release AFTER INSERT ON public.rowcast_staged DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.rowcast_release();


--
-- Name: orders rowcast_watch; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER rowcast_watch AFTER INSERT OR DELETE OR UPDATE ON public.orders FOR EACH ROW EXECUTE FUNCTION public.rowcast_row_changed('default', 'orders', 'orders', '($1)."id", ($1)."state"', '($1)."id"');


--
-- Name: rowcast_keys rowcast_keys_org_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_keys
    ADD CONSTRAINT rowcast_keys_org_fkey FOREIGN KEY (org) REFERENCES public.rowcast_orgs(slug);


--
-- Name: rowcast_users rowcast_users_org_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rowcast_users
    ADD CONSTRAINT rowcast_users_org_fkey FOREIGN KEY (org) REFERENCES public.rowcast_orgs(slug);


--
-- Name: FUNCTION rowcast_notify_insert(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.rowcast_notify_insert() FROM PUBLIC;


--
-- Name: FUNCTION rowcast_publish_insert(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.rowcast_publish_insert() FROM PUBLIC;


--
-- Name: FUNCTION rowcast_release(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.rowcast_release() FROM PUBLIC;


--
-- Name: FUNCTION rowcast_row_changed(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.rowcast_row_changed() FROM PUBLIC;


--
-- PostgreSQL database dump complete
--


