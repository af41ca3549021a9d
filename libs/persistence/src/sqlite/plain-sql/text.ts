// SQL expressions for triggers that run in other programs' SQLite. With trusted_schema off, 3.40
// refuses every JSON function there but json_each and json_tree, so JSON is joined as text. Its
// parser also has a short stack, so nothing here may nest deeply.
import { SPACES } from '../../plain-sql/rules.js';

export const asText = (value: string): string => `CAST(${value} AS TEXT)`;

export const bytes = (value: string): string => `length(CAST(${value} AS BLOB))`;

export const trimmed = (value: string): string => `trim(${value}, char(${SPACES.join(',')}))`;

/**
 * Whether it holds NUL or broken UTF-8, which GLOB reads as U+FFFD. It reads U+FFFE and U+FFFF so
 * too. A few broken sequences pass, and become U+FFFD when the hub reads them.
 */
export const isNotText = (text: string): string => `(instr(${text}, char(0)) > 0
  OR replace(replace(replace(${text}, char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*')`;

/** A JSON string or null, but for its control characters: see `withControlsEscaped`. */
export const quoted = (text: string): string =>
  String.raw`coalesce('"' || replace(replace(${text}, '\', '\\'), '"', '\"') || '"', 'null')`;

export const hasControls = (text: string): string =>
  `${text} GLOB '*[' || char(1) || '-' || char(31) || ']*'`;

/** Finishes a document with no space between its tokens, where any control is inside a string. */
export const withControlsEscaped = (json: string): string => String.raw`(
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace(${json}, char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND ${hasControls('json')})
  SELECT json FROM pass ORDER BY code DESC LIMIT 1)`;
