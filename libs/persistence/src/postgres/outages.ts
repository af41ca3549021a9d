import pg from 'pg';
import { QueryFailedError, QueryRunnerAlreadyReleasedError } from 'typeorm';
import { messageOf } from '#domain';

export const LOCK_NOT_AVAILABLE = '55P03';

const UNREACHABLE = 'The database cannot be reached.';
const BUSY = 'The database is busy.';
const FAILING_DISK = 'The disk that holds the database is full or failing.';

/** By SQLSTATE, or else by its class: the first two characters. */
const OUTAGES = new Map([
  ['08', UNREACHABLE],
  ['25006', 'The database cannot be written to.'],
  ['25P03', UNREACHABLE],
  ['25P04', UNREACHABLE],
  ['40', BUSY],
  ['53', 'The database server is out of resources.'],
  ['53100', 'The disk that holds the database is full.'],
  [LOCK_NOT_AVAILABLE, BUSY],
  ['57', UNREACHABLE],
  ['57014', 'The database took too long.'],
  ['58', FAILING_DISK],
]);

/** Postgres calls a rarer fault of a file, such as a quota, internal. Its source file tells more. */
const STORAGE_SOURCES = /^(md|fd|xlog|slru|buffile)\.c$/;

/** Keeps only the words of its cause: the driver hangs its client, and so the URL, on errors. */
export class ConnectError extends Error {
  constructor(cause: unknown) {
    const causes: unknown[] = cause instanceof AggregateError ? cause.errors : [cause];
    const reasons = causes.map(messageOf);
    super(`Cannot connect to Postgres: ${reasons.join('; ')}`);
  }
}

function serverError(error: unknown): pg.DatabaseError | null {
  const cause: unknown = error instanceof QueryFailedError ? error.driverError : error;
  return cause instanceof pg.DatabaseError ? cause : null;
}

export const sqlState = (error: unknown): string | undefined => serverError(error)?.code;

function outageOf({ code = '', file = '', severity = '' }: pg.DatabaseError): string | null {
  const known = OUTAGES.get(code) ?? OUTAGES.get(code.slice(0, 2));
  if (known) return known;
  if (STORAGE_SOURCES.test(file)) return FAILING_DISK;
  return ['FATAL', 'PANIC'].includes(severity) ? UNREACHABLE : null;
}

export function postgresOutage(error: unknown): string | null {
  const refusal = serverError(error);
  if (refusal) return outageOf(refusal);
  // A statement that failed with no word from the server has lost its connection.
  const kinds = [ConnectError, QueryFailedError, QueryRunnerAlreadyReleasedError];
  return kinds.some((kind) => error instanceof kind) ? UNREACHABLE : null;
}
