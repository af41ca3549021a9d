// The first step of parsing: a request's values become DTOs, in their clean form and still unchecked.
import type { Type } from '@nestjs/common';
import { getMetadataStorage } from 'class-validator';
import { MAX_FIELD_ERRORS } from '#domain';

/** What has been found in one input so far. */
export interface Findings {
  /** A sentence for each bad field. A Map, since a caller may send the key "__proto__". */
  problems: Map<string, string>;
  /** Each DTO that was made, nested ones first, with the start of its fields' paths. */
  objects: { object: object; prefix: string }[];
}

/** Turns a value as people send it into its clean form; undefined means that it was left out. */
export type Cleaner = (value: unknown, path: string, findings: Findings) => unknown;

type Declaration = ReturnType<
  ReturnType<typeof getMetadataStorage>['getTargetValidationMetadatas']
>[number];

const CLEANER = Symbol('cleaner');
const asItIs: Cleaner = (value) => value;
const knownFields = new Map<Type, Map<string, Cleaner>>();

export const CleanedBy = (clean: Cleaner): PropertyDecorator => Reflect.metadata(CLEANER, clean);

/** What the class-validator decorators of a class, and of those that it extends, declare. */
export const declarationsOf = (dto: Type): Declaration[] =>
  getMetadataStorage().getTargetValidationMetadatas(dto, '', false, false);

/** A field is a property with any class-validator decorator. A class with none is no DTO. */
export function fieldsOf(dto: Type): Map<string, Cleaner> {
  let fields = knownFields.get(dto);
  if (fields) return fields;
  fields = new Map();
  for (const { propertyName: name } of declarationsOf(dto)) {
    const clean = Reflect.getMetadata(CLEANER, dto.prototype as object, name) as
      Cleaner | undefined;
    fields.set(name, clean ?? asItIs);
  }
  knownFields.set(dto, fields);
  return fields;
}

export function cleanInto<T extends object>(
  dto: Type<T>,
  input: Record<string, unknown>,
  prefix: string,
  findings: Findings,
): T {
  const { problems, objects } = findings;
  const fields = fieldsOf(dto);
  const object = new dto();
  for (const name of Object.keys(input)) {
    if (problems.size >= MAX_FIELD_ERRORS) break;
    const path = prefix + name;
    const clean = fields.get(name);
    if (clean) {
      const value = clean(input[name], path, findings);
      if (value !== undefined) (object as Record<string, unknown>)[name] = value;
    } else {
      problems.set(path, `${path} is not a known field (known: ${[...fields.keys()].join(', ')}).`);
    }
  }
  objects.push({ object, prefix });
  return object;
}
