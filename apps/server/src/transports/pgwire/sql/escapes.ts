import { PgError } from '../pg-error.js';
import { decodeText } from '../text.js';

const PIECE = new RegExp(
  [
    // A surrogate pair is taken whole.
    /(?<units>\\u[dD][89abAB][\da-fA-F]{2}\\u[\da-fA-F]{4}|\\u[\da-fA-F]{4})/,
    /\\U(?<point>[\da-fA-F]{8})/,
    /\\x(?<hex>[\da-fA-F]{1,2})/,
    /\\(?<octal>[0-7]{1,3})/,
    /\\(?<escaped>.)/,
    /(?<quote>'')/,
    /[^\\']+/,
  ]
    .map((it) => it.source)
    .join('|'),
  'gsu',
);

const CONTROLS: Partial<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** Reads the inside of an E'…' string. Several byte escapes may spell one character. */
export function unescape(body: string): string {
  return decodeText(Buffer.concat(Array.from(body.matchAll(PIECE), bytesOf)));
}

function bytesOf(piece: RegExpExecArray): Buffer {
  const { units, point, hex, octal, escaped, quote } = piece.groups ?? {};
  if (hex) return Buffer.of(parseInt(hex, 16));
  if (octal) return Buffer.of(parseInt(octal, 8));
  if (quote) return Buffer.from("'");
  if (units) return unicode(piece[0], units.split('\\u').slice(1));
  if (point) return unicode(piece[0], [point]);
  if (escaped === 'u' || escaped === 'U') {
    throw new PgError('invalid_escape_sequence', 'invalid Unicode escape');
  }
  return Buffer.from(escaped ? (CONTROLS[escaped] ?? escaped) : piece[0]);
}

function unicode(source: string, digits: string[]): Buffer {
  const points = digits.map((it) => parseInt(it, 16));
  const text = points.every((it) => it > 0 && it <= 0x10ffff) && String.fromCodePoint(...points);
  if (text && text.isWellFormed()) return Buffer.from(text);
  throw new PgError('syntax_error', `invalid Unicode escape value at or near "${source}"`);
}
