import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { invalid, type RowcastError } from '#domain';

/** What the bytes say of themselves: a byte-order mark, or the zeros around a first ASCII letter. */
export function sniff([a, b, c, d]: Buffer): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0 && b === 0) return 'utf-32be';
  if (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe))) return 'utf-32le';
  if (b === 0 || (a === 0xff && b === 0xfe)) return 'utf-16le';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'utf-16be';
  return undefined;
}

export const charsetOf = (contentType = ''): string | undefined =>
  /(?:^|;)\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];

/** Browsers read this label as Windows-1252, and programs that send it mean the same. */
const LATIN_1 = /^(iso-?8859-1|latin-?1)$/;

/** Decodes text or refuses it: nothing is ever replaced or guessed. `what` names it in the error. */
export function decodeText(bytes: Buffer, what: string, declared?: string): string {
  const encoding = sniff(bytes) ?? declared?.toLowerCase() ?? 'utf-8';
  const undecodable = (): RowcastError =>
    invalid(`${what} is not valid ${encoding.toUpperCase()}. Save or send it as UTF-8.`);

  if (encoding === 'utf-8' || encoding === 'utf8') {
    if (!isUtf8(bytes)) throw undecodable();
    return bytes.toString(
      'utf8',
      bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0,
    );
  }
  const codec = encoding.replace(LATIN_1, 'windows-1252');
  if (!iconv.encodingExists(codec) || /^(hex|base64|binary)$/.test(codec)) {
    throw invalid(`${what} declares the unknown encoding "${encoding}". Send it as UTF-8.`);
  }
  const text = iconv.decode(bytes, codec);
  const isSound = encoding.startsWith('utf-16')
    ? bytes.length % 2 === 0 && text.isWellFormed()
    : !text.includes('\ufffd');
  if (!isSound) throw undecodable();
  return text;
}

const MAY_HOLD_LONG_INTEGER = /[:,[]\s*-?\d{22}/;
const ESCAPE_QUOTE_OR_LONG_INTEGER = /\\.|"|(?<![\d.eE+-])-?\d{22,}(?![\d.eE])/g;

const significantDigits = (number: string): string =>
  number.replace(/e.*|\D/g, '').replace(/(?<!0)0+$/, '');

/**
 * From 1e21 up, a rounded integer cannot be told from a float once it is parsed. So it is made
 * infinite first, and the field that holds it refuses it by name.
 */
function overflowRoundedIntegers(json: string): string {
  let isInString = false;
  return json.replace(ESCAPE_QUOTE_OR_LONG_INTEGER, (token) => {
    if (token === '"') isInString = !isInString;
    if (isInString || token === '"') return token;
    const isKept = significantDigits(Number(token).toExponential()) === significantDigits(token);
    return isKept ? token : '1e999';
  });
}

export function decodeJson(bytes: Buffer, what: string, declared?: string): unknown {
  const text = decodeText(bytes, what, declared);
  try {
    const value: unknown = JSON.parse(text);
    return MAY_HOLD_LONG_INTEGER.test(text) ? JSON.parse(overflowRoundedIntegers(text)) : value;
  } catch (error) {
    // The parser's own message quotes the text, which may hold a credential.
    const [where = ''] = / at position \d+/.exec(String(error)) ?? [];
    throw invalid(`${what} is not valid JSON${where}.`);
  }
}
