import { isUtf8 } from 'node:buffer';
import { PgError } from './pg-error.js';

/** Decodes what Postgres accepts as text: UTF-8 without NUL. */
export function decodeText(bytes: Buffer): string {
  if (!isUtf8(bytes) || bytes.includes(0)) {
    throw new PgError('character_not_in_repertoire', 'invalid byte sequence for encoding "UTF8"');
  }
  return bytes.toString();
}

// SQL_ASCII asks for no conversion; libpq chooses it in the C locale.
const UNCONVERTED_ENCODINGS = new Set(['utf8', 'unicode', 'sqlascii']);

export function checkClientEncoding(name: string): void {
  if (UNCONVERTED_ENCODINGS.has(name.toLowerCase().replace(/[^a-z0-9]/g, ''))) return;
  throw new PgError(
    'feature_not_supported',
    `client encoding "${name}" is not supported`,
    'Use UTF8, for example with PGCLIENTENCODING=UTF8.',
  );
}
