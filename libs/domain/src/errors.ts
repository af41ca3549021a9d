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

const MESSAGE_CHARACTERS = 1000;
const SENTENCE_CHARACTERS = 400;
const PATH_CHARACTERS = 120;
export const MAX_FIELD_ERRORS = 50;
const FIELDS_CHARACTERS = 4000;

/** Cuts out the middle: a sentence starts with what it quotes, and ends with what is wrong. */
function shortened(text: string, max: number): string {
  if (text.length <= max) return text;
  const start = text.slice(0, max / 2).replace(/\p{Surrogate}$/u, '');
  return `${start}…${text.slice(-max / 2).replace(/^\p{Surrogate}/u, '')}`;
}

/** A refusal whose message is meant for the caller. Each transport maps the code to its own. */
export class RowcastError extends Error {
  override readonly name = 'RowcastError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: { fields?: FieldErrors; retryAfterSeconds?: number } = {},
  ) {
    super(shortened(message, MESSAGE_CHARACTERS));
  }
}

const SENTENCES_IN_SUMMARY = 5;

/** Names the first few, however many are wrong. */
export function invalidFields(all: FieldErrors): RowcastError {
  const fields = new Map<string, string>();
  let length = 0;
  for (const [wholePath, wholeSentence] of Object.entries(all)) {
    if (fields.size === MAX_FIELD_ERRORS || length > FIELDS_CHARACTERS) break;
    const path = shortened(wholePath, PATH_CHARACTERS);
    const sentence = shortened(wholeSentence, SENTENCE_CHARACTERS);
    fields.set(path, sentence);
    length += path.length + sentence.length;
  }
  const summary = [...fields.values()].slice(0, SENTENCES_IN_SUMMARY).join(' ');
  return new RowcastError('invalid', summary, { fields: Object.fromEntries(fields) });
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

/** The words of whatever was thrown. */
export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
