// The kinds of value that requests hold. Each forgives how people write it, and refuses the rest.
import type { Type } from '@nestjs/common';
import {
  IsBoolean,
  IsEmail,
  IsIn,
  IsInt,
  IsObject,
  IsString,
  Matches,
  Max,
  MaxLength,
  Min,
  MinLength,
  ValidateBy,
  type ValidationOptions,
} from 'class-validator';
import {
  channelProblem,
  foldChannel,
  isRecord,
  MAX_URL_CHARACTERS,
  ORG_SLUG,
  parseInstant,
  textProblem,
  urlProblem,
} from '#domain';
import { cleanInto } from './clean.js';
import { EMAIL_RULES } from './email.js';
import { field, type FieldKind, type FieldOptions } from './field.js';

const lowered = (value: unknown): unknown =>
  typeof value === 'string' ? value.trim().toLowerCase() : value;

/** A rule of the domain, which words its own refusal. */
function Obeys(
  problemOf: (text: string) => string | null,
  options: ValidationOptions,
): PropertyDecorator {
  const problem = (value: unknown): string | null =>
    typeof value === 'string' ? problemOf(value) : 'must be text';
  return ValidateBy(
    { name: 'obeysDomainRule', validator: { validate: (value) => problem(value) === null } },
    {
      ...options,
      message: ({ value }) =>
        `$property ${[value].flat().map(problem).find(Boolean) ?? 'must be text'}`,
    },
  );
}

interface TextOptions extends FieldOptions {
  min?: number;
  max?: number;
  /** Prose and passwords are kept to the letter. Names are trimmed. Either may arrive as a whole number. */
  verbatim?: boolean;
}

export function Text({ min, max, verbatim, ...options }: TextOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String, ...(min && { minLength: min }), ...(max && { maxLength: max }) },
    clean(value) {
      if (Number.isSafeInteger(value)) return String(value);
      return typeof value === 'string' && !verbatim ? value.trim() : value;
    },
    rules: (saying) => [
      Obeys(textProblem, saying('')),
      ...(min ? [MinLength(min, saying(`must be at least ${min} characters`))] : []),
      ...(max ? [MaxLength(max, saying(`must be at most ${max} characters`))] : []),
    ],
  };
  return field(kind, options);
}

export function ChannelName(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String },
    clean: (value) =>
      typeof value === 'string' || Number.isSafeInteger(value) ? foldChannel(String(value)) : value,
    rules: (saying) => [Obeys(channelProblem, saying(''))],
  };
  return field(kind, { example: 'dock-4', ...options });
}

/** Any text. The Router judges each one, so that a bad channel does not refuse the others. */
export function Topic(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String },
    clean: (value) => (Number.isSafeInteger(value) ? String(value) : value),
    keepsBlankItems: true,
    rules: (saying) => [IsString(saying('must be text'))],
  };
  return field(kind, options);
}

export function Email(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String, format: 'email' },
    clean: lowered,
    rules: (saying) => [
      Obeys(textProblem, saying('')),
      IsEmail(EMAIL_RULES, saying('must be an email address')),
    ],
  };
  return field(kind, { example: 'dispatcher@example.com', ...options });
}

export function Link(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String, maxLength: MAX_URL_CHARACTERS },
    clean: (value) => (typeof value === 'string' ? value.trim() : value),
    rules: (saying) => [Obeys((url) => (url === '' ? null : urlProblem(url)), saying(''))],
  };
  return field(kind, { example: 'https://example.com/trucks/7', ...options });
}

export function Slug(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String, pattern: ORG_SLUG.source },
    clean: lowered,
    rules: (saying) => [
      Matches(ORG_SLUG, saying('must be 1 to 63 letters, digits, hyphens and underscores')),
    ],
  };
  return field(kind, options);
}

export function Choice(values: readonly string[], options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String, enum: values },
    clean: lowered,
    commaSeparated: true,
    rules: (saying) => [IsIn(values, saying(`must be one of: ${values.join(', ')}`))],
  };
  return field(kind, options);
}

const BOOLEANS = new Map<unknown, boolean>([
  ...Object.entries({ true: true, 1: true, false: false, 0: false }),
  [1, true],
  [0, false],
]);

export function Flag(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: Boolean },
    clean: (value) => BOOLEANS.get(lowered(value)) ?? value,
    rules: (saying) => [IsBoolean(saying('must be true or false'))],
  };
  return field(kind, options);
}

export function Integer({
  min,
  max,
  ...options
}: FieldOptions & { min: number; max: number }): PropertyDecorator {
  const range = `must be a whole number from ${min} to ${max}`;
  const kind: FieldKind = {
    schema: { type: 'integer', minimum: min, maximum: max },
    clean: (value) =>
      typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value,
    rules: (saying) => [IsInt(saying(range)), Min(min, saying(range)), Max(max, saying(range))],
  };
  return field(kind, options);
}

/** Becomes Unix milliseconds: the first or the last one of a bare date's UTC day. */
export function Instant(edge: 'first' | 'last', options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String },
    clean(value, path, { problems }) {
      const instant = parseInstant(
        typeof value === 'string' || typeof value === 'number' ? String(value) : '',
      );
      if (!('problem' in instant)) return instant[edge];
      problems.set(path, `${path} ${instant.problem}.`);
      return undefined;
    },
    rules: () => [],
  };
  return field(kind, options);
}

export function NumberOrText(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { oneOf: [{ type: 'number' }, { type: 'string' }] },
    clean: (value) => value,
    rules: (saying) => [
      ValidateBy(
        {
          name: 'isNumberOrText',
          validator: { validate: (it) => Number.isFinite(it) || typeof it === 'string' },
        },
        saying('must be a number or text'),
      ),
    ],
  };
  return field(kind, options);
}

/** Accepted whatever it holds, and dropped: for what clients send and the hub decides itself. */
export function Ignored(description: string): PropertyDecorator {
  const kind: FieldKind = { schema: { type: String }, clean: () => undefined, rules: () => [] };
  return field(kind, { description: `Ignored: ${description}`, optional: true });
}

export function JsonObject(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: Object, additionalProperties: true },
    // PHP writes an empty object as [].
    clean: (value) => (Array.isArray(value) && value.length === 0 ? {} : value),
    rules: (saying) => [IsObject(saying('must be a JSON object'))],
  };
  return field(kind, options);
}

export function Nested(dto: Type<object>, options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: dto },
    clean: (value, path, findings) =>
      isRecord(value) ? cleanInto(dto, value, `${path}.`, findings) : value,
    rules: (saying) => [
      IsObject(saying(options.listOf ? 'must hold only objects' : 'must be an object')),
    ],
  };
  return field(kind, options);
}
