import { NOTIFY_PAYLOAD_BYTES } from '#domain';
import { routine } from './routine.js';
import { stage } from './staging.js';

/** Its arguments: org, channel, table, and the select lists of the columns and of the key. */
const BODY = `DECLARE
  start text := format('{"table":%s,"op":"%s","row":', to_json(TG_ARGV[2]), lower(TG_OP COLLATE "C"));
  changed record := coalesce(NEW, OLD);
  list text;
  ending text := '}';
  change text;
  is_first boolean;
BEGIN
  FOREACH list IN ARRAY ARRAY[TG_ARGV[3], TG_ARGV[4], ''] LOOP
    BEGIN
      EXECUTE format('SELECT row_to_json(chosen.*) FROM (SELECT %s) chosen', list)
        INTO change USING changed;
      change := start || change || ending;
      EXIT WHEN octet_length(change) < ${NOTIFY_PAYLOAD_BYTES};
    EXCEPTION WHEN undefined_column OR program_limit_exceeded OR internal_error OR data_exception THEN
      -- A column is gone, or a value is too large to encode. The write must not fail for that.
    END;
    ending := ',"truncated":true}';
  END LOOP;
  ${stage({ org: 'TG_ARGV[0]', kind: `'notify'`, channel: 'TG_ARGV[1]', payload: 'change' })}
  RETURN NULL;
END`;

/** What the trigger on a watched table calls. Replacing it renews every watch, and locks no table. */
export const ROW_CHANGED = routine('rowcast_row_changed', BODY, [
  'bytea_output = hex',
  'extra_float_digits = 1',
]);
