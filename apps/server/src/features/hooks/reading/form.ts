import { percentDecoded, readText } from './text.js';

export interface Form {
  /** A name that is repeated has a list. */
  fields: Record<string, string | string[]>;
  warning?: string;
}

type Part = [name: string, content: Buffer];

const MAX_FIELDS = 1000;
const PAIR = /^([\w.%+[\]-]+)=(.*)$/s;

function formOf(parts: Part[], charset?: string): Form {
  const values = new Map<string, string[]>();
  let warning: string | undefined;
  for (const [name, content] of parts.slice(0, MAX_FIELDS)) {
    const decoded = readText(content, charset);
    warning ??= decoded.warning;
    values.set(name, [...(values.get(name) ?? []), decoded.text]);
  }
  if (parts.length > MAX_FIELDS) warning = `Only the first ${MAX_FIELDS} fields were read.`;
  const fields = [...values].map(([name, all]) => [name, all.length > 1 ? all : all.join()]);
  return { fields: Object.fromEntries(fields) as Form['fields'], warning };
}

/** Undefined unless it is all `name=value` pairs: `curl -d` claims a form for any text. */
export function readUrlEncoded(bytes: Buffer, charset?: string): Form | undefined {
  const text = bytes.toString('latin1').replace(/^\xef\xbb\xbf|\r?\n?$/g, '');
  // With a space in it, it was typed and not encoded, so a plus is a plus.
  const spaced = text.includes(' ') ? text : text.replaceAll('+', ' ');
  const parts: Part[] = [];
  // Nor does an & that no name follows start a field.
  for (const pair of spaced.replace(/&$/, '').split(/&(?=[\w.%+[\]-]+=)/, MAX_FIELDS + 1)) {
    const [, name, value] = PAIR.exec(pair) ?? [];
    if (name === undefined || value === undefined) return undefined;
    parts.push([readText(percentDecoded(name), charset).text, percentDecoded(value)]);
  }
  return formOf(parts, charset);
}

/** Undefined if it is malformed or has too many parts. Every part is taken as bytes, since the parser's decoding is lossy. */
export async function readMultipart(bytes: Buffer, contentType: string): Promise<Form | undefined> {
  // The parser's own limit still visits every part.
  const boundary = /boundary="?([^";]+)/i.exec(contentType)?.[1] ?? '';
  if (bytes.toString('latin1').split(`--${boundary}`, MAX_FIELDS).length === MAX_FIELDS)
    return undefined;
  const { Busboy } = await import('@fastify/busboy');
  const parts: Part[] = [];
  const reading = new Promise((resolve, reject) => {
    new Busboy({
      headers: { 'content-type': contentType },
      isPartAFile: () => true,
    })
      .on('file', (name: string | undefined, stream, _filename, transferEncoding) => {
        if (!/^(7bit|8bit|binary)$/.test(transferEncoding)) reject(new Error(transferEncoding));
        const chunks: Buffer[] = [];
        stream
          .on('data', (chunk: Buffer) => chunks.push(chunk))
          .on('end', () => parts.push([name ?? '', Buffer.concat(chunks)]))
          .on('error', reject);
      })
      .on('finish', () => resolve(parts.length > 0 ? formOf(parts) : undefined))
      .on('error', reject)
      .end(bytes);
  });
  return reading.catch(() => undefined) as Promise<Form | undefined>;
}
