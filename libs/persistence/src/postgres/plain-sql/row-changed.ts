import { NOTIFY_PAYLOAD_BYTES } from '#domain';
import { identifier, literal } from '../../plain-sql/rules.js';
import { routine } from './routine.js';
import { stage } from './staging.js';

/** The first of three payloads that fits: with the columns, with the key, or with an empty row. */
const FITTING_CHANGE = `CREATE OR REPLACE FUNCTION rowcast_fitting_change(
  changed record, start text, column_list text, key_list text)
RETURNS text LANGUAGE plpgsql AS $body$ DECLARE
  list text;
  ending text := '}';
  change text;
BEGIN
  FOREACH list IN ARRAY ARRAY[column_list, key_list, ''] LOOP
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
  RETURN change;
END $body$`;

/** The row as JSON, in an expression that Postgres plans once rather than for each row. */
function encoding(columns: string[]): string {
  const members = columns.map((name, index) => {
    const label = literal(`${index === 0 ? '' : ','}${JSON.stringify(name)}:`);
    return `${label}, to_json(changed.${identifier(name)})::text`;
  });
  return `array_to_string(ARRAY[${[`'{'`, ...members, `'}'`].join(', ')}], '', 'null')`;
}

/**
 * What the trigger on a watched table calls, with the org, the channel, the table, and the select
 * lists of the columns and of the key. Without `columns` it suits any table, and costs more.
 */
export const watchRoutine = (name: string, columns?: string[]): string[] =>
  routine(
    name,
    `DECLARE
  start text := format('{"table":%s,"op":"%s","row":', to_json(TG_ARGV[2]), lower(TG_OP COLLATE "C"));
  changed record := coalesce(NEW, OLD);
  change text;
  is_first boolean;
BEGIN
  BEGIN
    change := start || ${columns ? encoding(columns) : 'NULL'} || '}';
  EXCEPTION WHEN OTHERS THEN
    -- Such as a column whose type has changed since this session planned the expression.
  END;
  IF change IS NULL OR octet_length(change) >= ${NOTIFY_PAYLOAD_BYTES} THEN
    change := rowcast_fitting_change(changed, start, TG_ARGV[3], TG_ARGV[4]);
  END IF;
  ${stage({ org: 'TG_ARGV[0]', kind: `'notify'`, channel: 'TG_ARGV[1]', payload: 'change' })}
  RETURN NULL;
END`,
    ['bytea_output = hex', 'extra_float_digits = 1'],
  );

/** The triggers of version 0.1 call rowcast_row_changed. To replace them would lock their tables. */
export const ROW_CHANGED = [FITTING_CHANGE, ...watchRoutine('rowcast_row_changed')];
