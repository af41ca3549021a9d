export const ERROR_CODES = [
  'invalid',
  'unauthorized',
  'forbidden',
  'not_found',
  'conflict',
  'too_large',
  'rate_limited',
  'unavailable',
  'internal',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

/** A sentence for each field that is wrong, keyed by the field's path. */
export type FieldErrors = Record<string, string>;

/** A refusal whose message is meant for the caller. Each transport maps the code to its own. */
export class RowcastError extends Error {
  override readonly name = 'RowcastError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: { fields?: FieldErrors; retryAfterSeconds?: number } = {},
  ) {
    super(message);
  }
}

const SENTENCES_IN_SUMMARY = 5;

export function invalidFields(fields: FieldErrors): RowcastError {
  const summary = Object.values(fields).slice(0, SENTENCES_IN_SUMMARY).join(' ');
  return new RowcastError('invalid', summary, { fields });
}

export function invalidField(field: string, problem: string): RowcastError {
  return invalidFields({ [field]: `${field} ${problem}.` });
}

export const invalid = (message: string): RowcastError => new RowcastError('invalid', message);

export const unauthorized = (message: string): RowcastError =>
  new RowcastError('unauthorized', message);

export const forbidden = (message: string): RowcastError => new RowcastError('forbidden', message);

export const notFound = (what: string): RowcastError =>
  new RowcastError('not_found', `There is no such ${what}.`);

export const conflict = (message: string): RowcastError => new RowcastError('conflict', message);

export const rateLimited = (message: string, retryAfterSeconds: number): RowcastError =>
  new RowcastError('rate_limited', message, { retryAfterSeconds });

export const unavailable = (message: string): RowcastError =>
  new RowcastError('unavailable', message, { retryAfterSeconds: 1 });

export const stopping = (): RowcastError => unavailable('This replica is stopping.');
