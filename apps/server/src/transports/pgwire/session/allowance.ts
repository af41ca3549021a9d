import { PgError } from '../pg-error.js';

// Stands for the objects around the text, so that empty items are bounded too.
const ITEM_BYTES = 512;

export function weightOf(...texts: string[]): number {
  return texts.reduce((bytes, text) => bytes + Buffer.byteLength(text), ITEM_BYTES);
}

export function overAllowance(what: string, limit: number): PgError {
  return new PgError(
    'program_limit_exceeded',
    `${what} would hold more than ${limit} bytes (PG_TRANSACTION_BYTES)`,
  );
}

/** A copy that, unlike a slice of the query, does not keep the whole query in memory. */
export function detached<T>(value: T): T {
  return structuredClone(value);
}
