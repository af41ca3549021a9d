// class-validator looks a class's constraints up on every call, which took about a tenth of the
// JavaScript time of a publish. Here they are looked up once. It still words every refusal.
import type { Type } from '@nestjs/common';
import { getMetadataStorage, ValidationTypes } from 'class-validator';
import { declarationsOf } from './clean.js';

type Declaration = ReturnType<typeof declarationsOf>[number];
type Test = (object: object, value: unknown) => unknown;

interface Field {
  name: string;
  conditions: Test[];
  constraints: Test[];
}

const compiled = new Map<unknown, Field[]>();

const isCondition = ({ type }: Declaration): boolean =>
  type === ValidationTypes.CONDITIONAL_VALIDATION;

function testsOf(dto: Type, declaration: Declaration): Test[] {
  const {
    type,
    constraintCls,
    constraints,
    each,
    validateIf,
    propertyName: property,
  } = declaration;
  const validators = getMetadataStorage().getTargetValidatorConstraints(constraintCls);
  const isPlain = type === ValidationTypes.CUSTOM_VALIDATION || type === ValidationTypes.IS_DEFINED;
  if (!isPlain || validateIf || validators.some((it) => it.async)) {
    throw new Error(
      `${dto.name}.${property} has a decorator that @FastChecked() does not support.`,
    );
  }
  const targetName = dto.name;
  return validators.map(({ instance }) => (object, value) => {
    const context = { targetName, property, object, value, constraints };
    if (!each || !Array.isArray(value)) return instance.validate(value, context) === true;
    return value.every((item) => instance.validate(item, context) === true);
  });
}

/** For the DTOs of publishing. A decorator that it cannot run throws as the class is defined. */
export const FastChecked =
  () =>
  (dto: Type): void => {
    const byName = getMetadataStorage().groupByPropertyName(declarationsOf(dto));
    const fields = Object.entries(byName).map(([name, declarations]) => ({
      name,
      conditions: declarations.filter(isCondition).map((it) => it.constraints[0] as Test),
      constraints: declarations.filter((it) => !isCondition(it)).flatMap((it) => testsOf(dto, it)),
    }));
    compiled.set(dto, fields);
  };

export const isFastChecked = (dto: Type): boolean => compiled.has(dto);

/** True if its class is @FastChecked() and class-validator would find nothing. */
export function passesFastCheck(object: object): boolean {
  const fields = compiled.get(object.constructor);
  if (!fields) return false;
  for (const { name, conditions, constraints } of fields) {
    const value = (object as Record<string, unknown>)[name];
    if (allHold(conditions, object, value) && !allHold(constraints, object, value)) return false;
  }
  return true;
}

function allHold(tests: Test[], object: object, value: unknown): boolean {
  for (const test of tests) if (!test(object, value)) return false;
  return true;
}
