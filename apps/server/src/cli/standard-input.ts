import { isUtf8 } from 'node:buffer';
import { fstatSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { decodeText, sniff } from '../platform/input/decode.js';

/** Far more than a hub takes, so that an endless pipe ends in an error. */
const MAX_WHOLE_BYTES = 64 * 1024 * 1024;

/** Whether text may be waiting. Only reading could tell, and would take it from its next reader. */
export function isPiped(): boolean {
  const input = fstatSync(0);
  return input.isFile() ? input.size > 0 : input.isFIFO() || input.isSocket();
}

export async function wholeInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((bytes += chunk.length) > MAX_WHOLE_BYTES) throw new Error('The input is too large.');
  }
  return Buffer.concat(chunks);
}

/** UTF-16 or UTF-32. A log that was truncated under its writer starts with zeros, and is neither. */
function wideEncodingOf(start: Buffer): string | undefined {
  const encoding = start.subarray(0, 4).some(Boolean) ? sniff(start) : undefined;
  return encoding === 'utf-8' ? undefined : encoding;
}

/** Each line's bytes, as soon as it is complete. */
export async function* inputLines(isLenient: boolean): AsyncGenerator<Buffer> {
  const input = process.stdin;
  await new Promise((resolve) => input.once('readable', resolve).once('end', resolve));
  const start = input.read() as Buffer | null;
  if (!start) return;
  input.unshift(start);
  // UTF-16, as PowerShell writes it, cannot be cut at a newline byte.
  const wide = wideEncodingOf(start);
  let bytes: Readable = input;
  if (wide) {
    const text = isLenient
      ? input.pipe(iconv.decodeStream(wide))
      : [decodeText(await wholeInput(), 'The input')];
    bytes = Readable.from(text, { objectMode: false });
  }
  const lines = createInterface({ input: bytes.setEncoding('latin1'), crlfDelay: Infinity });
  for await (const line of lines) yield Buffer.from(line, 'latin1');
}

/** Reads any bytes: what is not UTF-8 is taken for Windows-1252, which includes Latin-1. */
export function decodeLeniently(bytes: Buffer): string {
  const text = bytes.toString('latin1').replace(/[\x80-\xff]+/g, (letters) => {
    const run = Buffer.from(letters, 'latin1');
    return isUtf8(run) ? run.toString() : iconv.decode(run, 'windows-1252');
  });
  return text.replaceAll('\0', '');
}
