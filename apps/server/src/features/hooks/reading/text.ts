import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { decodeText, sniff } from '../../../platform/input/decode.js';

export interface Decoded {
  text: string;
  /** Says what had to be guessed or left out. */
  warning?: string;
  isBinary?: boolean;
}

/** Not those that logs are full of: tabs, line ends, form feeds and the escape of a colour. */
const isControl = (code: number): boolean => code < 9 || (code > 13 && code < 32 && code !== 27);

function holdsControls(text: string, share: number): boolean {
  const start = text.slice(0, 1024);
  let count = 0;
  for (let at = 0; at < start.length; at++) if (isControl(start.charCodeAt(at))) count++;
  return count > 2 && count > start.length * share;
}

/** One zero among the first bytes is no sign of UTF-16, which would turn the rest into Chinese. */
function hasStrayNul(bytes: Buffer): boolean {
  const zeros = bytes.subarray(0, 4).filter((byte) => byte === 0).length;
  return zeros === 1 && sniff(bytes) !== 'utf-8' && (bytes[0] ?? 0) < 0xfe;
}

function exactly(bytes: Buffer, charset?: string): string | undefined {
  if (hasStrayNul(bytes) && !/^utf-?(16|32)/i.test(charset ?? ''))
    return isUtf8(bytes) ? bytes.toString() : undefined;
  try {
    return decodeText(bytes, 'The text', charset);
  } catch {
    return undefined;
  }
}

function guess(bytes: Buffer): Decoded {
  const asUtf8 = bytes.toString();
  const isMostlyUtf8 = isUtf8(bytes) || /[\u0080-\ufffc]/.test(asUtf8);
  return {
    text: isMostlyUtf8 ? asUtf8 : iconv.decode(bytes, 'windows-1252'),
    warning:
      `The text's encoding is unknown. It was read as ${isMostlyUtf8 ? 'UTF-8' : 'Windows-1252'}, ` +
      'so characters may be wrong. Send UTF-8, or name the charset in Content-Type.',
  };
}

/** Never refuses, since a machine cannot read a refusal, and never guesses without a warning. */
export function readText(bytes: Buffer, charset?: string): Decoded {
  const text = exactly(bytes, charset);
  const decoded = text === undefined ? guess(bytes) : { text };
  if (!holdsControls(decoded.text, text === undefined ? 0.05 : 0.25)) return decoded;
  const warning = `${bytes.length} bytes were left out: they are not text in a known encoding.`;
  return { text: '', warning, isBinary: true };
}

/** A % that starts no escape stays as it is. `escaped` has one character for each byte. */
export function percentDecoded(escaped: string): Buffer {
  const toByte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(escaped.replace(/%([\da-f]{2})/gi, toByte), 'latin1');
}
