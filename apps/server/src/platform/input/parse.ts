import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { validate, validateSync, type ValidationError } from 'class-validator';
import {
  invalid,
  invalidField,
  invalidFields,
  isRecord,
  MAX_FIELD_ERRORS,
  textProblem,
} from '#domain';
import { cleanInto, fieldsOf, type Findings } from './clean.js';
import { isFastChecked, passesFastCheck } from './fast-check.js';

const FIRST_ERROR_OF_EACH = { stopAtFirstError: true };

function clean<T extends object>(dto: Type<T>, input: unknown): [T, Findings] {
  if (!isRecord(input)) throw invalid('The body must be a JSON object.');
  const findings: Findings = { problems: new Map(), objects: [] };
  return [cleanInto(dto, input, '', findings), findings];
}

function note(findings: Findings, prefix: string, errors: ValidationError[]): void {
  for (const { property, constraints = {}, children = [] } of errors) {
    const path = prefix + property;
    const [message] = Object.values(constraints);
    if (message !== undefined && !findings.problems.has(path)) {
      const sentence = message.startsWith(`${property} `) ? prefix + message : message;
      findings.problems.set(path, sentence.replace(/\.?$/, '.'));
    }
    note(findings, `${path}.`, children);
  }
}

function requireNone({ problems }: Findings): void {
  if (problems.size > 0) throw invalidFields(Object.fromEntries(problems));
}

/** Cleans `input` into a DTO and validates that. As with `validateSync`, async constraints do not run. */
export function parse<T extends object>(dto: Type<T>, input: unknown): T {
  const [result, findings] = clean(dto, input);
  for (const { object, prefix } of findings.objects) {
    if (findings.problems.size >= MAX_FIELD_ERRORS) break;
    if (!passesFastCheck(object)) note(findings, prefix, validateSync(object, FIRST_ERROR_OF_EACH));
  }
  requireNone(findings);
  return result;
}

async function parseAsync<T extends object>(dto: Type<T>, input: unknown): Promise<T> {
  const [result, findings] = clean(dto, input);
  for (const { object, prefix } of findings.objects) {
    if (findings.problems.size >= MAX_FIELD_ERRORS) break;
    note(findings, prefix, await validate(object, FIRST_ERROR_OF_EACH));
  }
  requireNone(findings);
  return result;
}

/** Parses every body, query and path that a handler declares as a DTO. */
@Injectable()
export class ParsePipe implements PipeTransform {
  transform(value: unknown, { type, metatype, data }: ArgumentMetadata): unknown {
    if (metatype && fieldsOf(metatype).size > 0) {
      return (isFastChecked(metatype) ? parse : parseAsync)(metatype as Type<object>, value ?? {});
    }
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
