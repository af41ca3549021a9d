import type { Type } from '@nestjs/common';
import { getMetadataStorage, ValidationTypes } from 'class-validator';

/** Gives the rest of a sentence that starts with the field's name, if the value breaks the rule. */
type Rule = (value: unknown, object: object) => string | null;

export interface FieldRules {
  name: string;
  isOptional: boolean;
  rules: Rule[];
}

type Declaration = ReturnType<
  ReturnType<typeof getMetadataStorage>['getTargetValidationMetadatas']
>[number];

const known = new Map<Type, FieldRules[]>();

function ruleOf({
  constraintCls,
  constraints,
  each,
  message,
  propertyName: property,
}: Declaration): Rule[] {
  return getMetadataStorage()
    .getTargetValidatorConstraints(constraintCls)
    .map(({ instance }) => (value, object) => {
      const context = { targetName: '', property, object, value, constraints };
      const holds = (item: unknown): boolean => instance.validate(item, context) === true;
      if (each && Array.isArray(value) ? value.every(holds) : holds(value)) return null;
      return typeof message === 'function' ? message(context) : message;
    });
}

/**
 * The class-validator constraints of a DTO, looked up once. Its own `validateSync` looks them up
 * on every call, which took about a tenth of the JavaScript time of a publish.
 */
export function rulesOf(dto: Type): FieldRules[] {
  let fields = known.get(dto);
  if (fields) return fields;
  const storage = getMetadataStorage();
  const byField = storage.groupByPropertyName(
    storage.getTargetValidationMetadatas(dto, '', false, false),
  );
  const isCondition = ({ type }: Declaration): boolean =>
    type === ValidationTypes.CONDITIONAL_VALIDATION;
  fields = Object.entries(byField).map(([name, declarations]) => ({
    name,
    isOptional: declarations.some(isCondition),
    rules: declarations.filter((it) => !isCondition(it)).flatMap(ruleOf),
  }));
  known.set(dto, fields);
  return fields;
}
