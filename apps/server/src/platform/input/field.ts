import { ApiProperty } from '@nestjs/swagger';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsDefined,
  IsOptional,
  type ValidationOptions,
} from 'class-validator';
import { CleanedBy, type Cleaner } from './clean.js';

export interface FieldOptions {
  description: string;
  example?: unknown;
  /** Null and "" then mean the same as leaving it out. */
  optional?: boolean;
  /** The default, for the documentation. */
  default?: unknown;
  /** Makes it a list of at most this many. A lone value is read as a list of one. */
  listOf?: number;
  /** Keeps "" or [] as a value, where that is how to clear something. */
  keepEmpty?: boolean;
}

/** How one kind of value is documented, cleaned and checked. */
export interface FieldKind {
  schema: Record<string, unknown>;
  clean: Cleaner;
  /** In order. `saying` words a rule's failure as the rest of a sentence that starts with the name. */
  rules(saying: (problem: string) => ValidationOptions): PropertyDecorator[];
  /** Its values hold no commas, so a list of them may be written "a,b". */
  commaSeparated?: boolean;
  /** A blank item of a list is passed on, not dropped. */
  keepsBlankItems?: boolean;
}

const isBlank = (value: unknown): boolean => typeof value === 'string' && value.trim() === '';

function cleanList(kind: FieldKind, max: number): Cleaner {
  return (value, path, findings) => {
    const given: unknown[] = Array.isArray(value) ? value : [value];
    if (given.length > max) return given;
    const items = kind.commaSeparated
      ? given.flatMap((item) => (typeof item === 'string' ? item.split(',') : [item]))
      : given;
    const cleaned = new Set<unknown>();
    items.forEach((item, index) => {
      if (isBlank(item) && !kind.keepsBlankItems) return;
      cleaned.add(kind.clean(item, `${path}.${index}`, findings));
    });
    return [...cleaned];
  };
}

/** Declares a property of a DTO once, for Swagger, for cleaning and for class-validator. */
export function field(kind: FieldKind, options: FieldOptions): PropertyDecorator {
  const { optional = false, listOf, keepEmpty = false, ...documentation } = options;
  const isList = listOf !== undefined;
  const cleanPresent = isList ? cleanList(kind, listOf) : kind.clean;
  const clean: Cleaner = (value, path, findings) => {
    if (value === null || (isBlank(value) && (isList || !keepEmpty))) return undefined;
    const cleaned = cleanPresent(value, path, findings);
    return optional && !keepEmpty && isList && (cleaned as unknown[]).length === 0
      ? undefined
      : cleaned;
  };

  const decorators = [
    CleanedBy(clean),
    ApiProperty({
      ...kind.schema,
      ...documentation,
      ...(isList && { isArray: true, maxItems: listOf }),
      required: !optional,
    }),
    optional ? IsOptional() : IsDefined({ message: '$property is required' }),
    ...(isList
      ? [ArrayMaxSize(listOf, { message: `$property must have at most ${listOf} items` })]
      : []),
    ...(isList && !optional && !keepEmpty
      ? [ArrayMinSize(1, { message: '$property must not be empty' })]
      : []),
    ...kind.rules((problem) => ({ message: `$property ${problem}`, each: isList })),
  ];
  return (target, name) => {
    for (const decorate of decorators) decorate(target, name);
  };
}
