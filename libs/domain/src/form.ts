import type { Account } from './accounts.js';
import { iso, parseInstant } from './dates.js';
import { invalidField, invalidFields, MAX_FIELD_ERRORS } from './errors.js';
import { fitsBytes, textProblem } from './text.js';

export const FIELD_TYPES = [
  'text',
  'textarea',
  'number',
  'select',
  'multiselect',
  'yesno',
  'datetime',
] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

export interface FormField {
  name: string;
  type: FieldType;
  label?: string;
  required?: boolean;
  options?: string[];
  /** Bounds the length of a text, a number, how many options are picked, or an instant. */
  min?: number | string;
  max?: number | string;
}

export interface Form {
  fields: FormField[];
}

export type AnswerValue = string | number | boolean | string[];

export interface FormResponse {
  values: Record<string, AnswerValue>;
  by: Account;
  at: string;
}

const MAX_TEXT_ANSWER_BYTES = 16_384;
const MAX_ANSWER_BYTES = 131_072;
const BOOLEANS = new Map(Object.entries({ true: true, yes: true, false: false, no: false }));

/** A value in its stored form, with the size that `min` and `max` bound; or what is wrong with it. */
type Reading = { value: AnswerValue; size: number; unit?: string } | { problem: string };

function readText(value: unknown): Reading {
  if (typeof value !== 'string') return { problem: 'must be text' };
  if (!fitsBytes(value, MAX_TEXT_ANSWER_BYTES)) {
    return { problem: `must be at most ${MAX_TEXT_ANSWER_BYTES} bytes` };
  }
  const problem = textProblem(value);
  return problem ? { problem } : { value, size: Array.from(value).length, unit: ' characters' };
}

const READERS: Record<FieldType, (value: unknown, options: string[]) => Reading> = {
  text: readText,
  textarea: readText,
  number(value) {
    const number =
      typeof value === 'string' && /^\s*-?\d+(\.\d+)?\s*$/.test(value) ? +value : value;
    return typeof number === 'number' && Number.isFinite(number)
      ? { value: number, size: number }
      : { problem: 'must be a number' };
  },
  select(value, options) {
    const picked = options.find((option) => option === value);
    return picked === undefined
      ? { problem: `must be one of: ${options.join(', ')}` }
      : { value: picked, size: 1 };
  },
  multiselect(value, options) {
    const given = new Set<unknown>(Array.isArray(value) ? value : [value]);
    const picked = options.filter((option) => given.has(option));
    return picked.length === given.size
      ? { value: picked, size: picked.length, unit: ' options' }
      : { problem: `must be a list drawn from: ${options.join(', ')}` };
  },
  yesno(value) {
    const answer = typeof value === 'string' ? BOOLEANS.get(value.trim().toLowerCase()) : value;
    return typeof answer === 'boolean'
      ? { value: answer, size: 1 }
      : { problem: 'must be true or false' };
  },
  datetime(value) {
    const instant = parseInstant(typeof value === 'string' ? value : '');
    return 'problem' in instant ? instant : { value: iso(instant.first), size: instant.first };
  },
};

/** The bound as a size, or NaN when it does not suit the field's type. */
function boundOf(field: FormField, edge: 'min' | 'max'): number {
  const bound = field[edge];
  if (bound === undefined) return edge === 'min' ? -Infinity : Infinity;
  if (field.type === 'select' || field.type === 'yesno') return NaN;
  if (field.type !== 'datetime') return typeof bound === 'number' ? bound : NaN;
  const instant = parseInstant(String(bound));
  return 'problem' in instant ? NaN : instant[edge === 'min' ? 'first' : 'last'];
}

/** Refuses a form that nobody could answer. */
export function checkForm({ fields }: Form, path: string): void {
  fields.forEach((field, index) => {
    const at = `${path}.fields.${index}`;
    if (fields.findIndex(({ name }) => name === field.name) < index) {
      throw invalidField(`${at}.name`, `repeats "${field.name}"`);
    }
    const isChoice = field.type === 'select' || field.type === 'multiselect';
    if (isChoice !== Boolean(field.options?.length)) {
      const problem = isChoice ? 'are required for' : 'do not apply to';
      throw invalidField(`${at}.options`, `${problem} a ${field.type} field`);
    }
    for (const edge of ['min', 'max'] as const) {
      if (Number.isNaN(boundOf(field, edge))) {
        throw invalidField(`${at}.${edge}`, `is not a bound for a ${field.type} field`);
      }
    }
    if (boundOf(field, 'min') > boundOf(field, 'max')) {
      throw invalidField(`${at}.min`, 'must not be above max');
    }
  });
}

function readField(field: FormField, value: unknown): Reading | null {
  const blank = value == null || (typeof value === 'string' && value.trim() === '');
  if (blank || (Array.isArray(value) && value.length === 0)) {
    return field.required ? { problem: 'is required' } : null;
  }
  const reading = READERS[field.type](value, field.options ?? []);
  if ('problem' in reading) return reading;
  const { size, unit = '' } = reading;
  if (size < boundOf(field, 'min'))
    return { problem: `must be at least ${field.min ?? ''}${unit}` };
  if (size > boundOf(field, 'max')) return { problem: `must be at most ${field.max ?? ''}${unit}` };
  return reading;
}

/** The answer in its stored form. A bad one is refused with every field that is wrong. */
export function readAnswer(form: Form, given: Record<string, unknown>): FormResponse['values'] {
  // Maps, because a field may be called "constructor" or "__proto__".
  const unread = new Map(Object.entries(given));
  const values = new Map<string, AnswerValue>();
  const problems = new Map<string, string>();
  for (const field of form.fields) {
    const reading = readField(field, unread.get(field.name));
    unread.delete(field.name);
    if (!reading) continue;
    if ('problem' in reading) problems.set(field.name, `${field.name} ${reading.problem}.`);
    else values.set(field.name, reading.value);
  }
  for (const name of [...unread.keys()].slice(0, MAX_FIELD_ERRORS))
    problems.set(name, `${name} is not a field of this form.`);
  if (problems.size > 0) throw invalidFields(Object.fromEntries(problems));
  const answer = Object.fromEntries(values);
  if (!fitsBytes(JSON.stringify(answer), MAX_ANSWER_BYTES)) {
    throw invalidField('values', `must be at most ${MAX_ANSWER_BYTES} bytes of JSON`);
  }
  return answer;
}
