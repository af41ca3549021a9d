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
  return validators.map(({ instance }) => (object, value) => {
    const context = { targetName: dto.name, property, object, value, constraints };
    const holds = (item: unknown): boolean => instance.validate(item, context) === true;
    return each && Array.isArray(value) ? value.every(holds) : holds(value);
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
  return fields.every(({ name, conditions, constraints }) => {
    const value = (object as Record<string, unknown>)[name];
    const holds = (test: Test): unknown => test(object, value);
    return !conditions.every(holds) || constraints.every(holds);
  });
}
