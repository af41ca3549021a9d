import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { invalid, invalidField, invalidFields, isRecord, textProblem } from '#domain';
import { rulesOf } from './rules.js';

/** Collects a sentence for each bad field. A Map, since a caller may send the key "__proto__". */
export type Problems = Map<string, string>;

/** Turns a value as people send it into its clean form; undefined means that it was left out. */
export type Cleaner = (value: unknown, path: string, problems: Problems) => unknown;

const MAX_PROBLEMS = 50;
const cleaners = new Map<object, Map<string, Cleaner>>();

function cleanersOf(dto: object | null): Map<string, Cleaner> | undefined {
  return dto
    ? (cleaners.get(dto) ?? cleanersOf(Object.getPrototypeOf(dto) as object | null))
    : undefined;
}

export function registerField(dto: object, name: string, clean: Cleaner): void {
  cleaners.set(dto, new Map(cleanersOf(dto)).set(name, clean));
}

/** Cleans each field of `input` into a new DTO, then checks its class-validator constraints. */
export function build<T extends object>(
  dto: Type<T>,
  input: Record<string, unknown>,
  prefix: string,
  problems: Problems,
): T {
  const fields = cleanersOf(dto);
  const instance = new dto();
  const values = instance as Record<string, unknown>;
  for (const name of Object.keys(input)) {
    if (problems.size >= MAX_PROBLEMS) return instance;
    const path = prefix + name;
    const clean = fields?.get(name);
    if (!clean) {
      const known = [...(fields?.keys() ?? [])].join(', ');
      problems.set(path, `${path} is not a known field (known: ${known}).`);
      continue;
    }
    const value = clean(input[name], path, problems);
    if (value !== undefined) values[name] = value;
  }
  for (const { name, isOptional, rules } of rulesOf(dto)) {
    const value = values[name];
    if (value === undefined && isOptional) continue;
    for (const rule of rules) {
      const problem = rule(value, instance);
      if (problem === null) continue;
      const path = prefix + name;
      if (!problems.has(path)) problems.set(path, `${path} ${problem}.`);
      break;
    }
  }
  return instance;
}

export function parse<T extends object>(dto: Type<T>, input: unknown): T {
  if (!isRecord(input)) throw invalid('The body must be a JSON object.');
  const problems: Problems = new Map();
  const instance = build(dto, input, '', problems);
  if (problems.size > 0) throw invalidFields(Object.fromEntries(problems));
  return instance;
}

/** Parses every body, query and path that a handler declares as a DTO. */
@Injectable()
export class ParsePipe implements PipeTransform {
  transform(value: unknown, { type, metatype, data }: ArgumentMetadata): unknown {
    if (metatype && cleanersOf(metatype)) return parse(metatype as Type<object>, value ?? {});
    const problem = type === 'param' && typeof value === 'string' && textProblem(value);
    if (problem) throw invalidField(data ?? 'path', problem);
    return value;
  }
}

/** For a change whose fields are all optional. */
export function requireSomeField<T extends object>(changes: T): T {
  if (Object.keys(changes).length === 0) throw invalid('The body names nothing to change.');
  return changes;
}
