import type { ReferenceObject, SchemaObject } from '@nestjs/swagger';

export type Schema = SchemaObject | ReferenceObject;

/** OpenAPI 3.0 has no type for null. */
const ONLY_NULL: SchemaObject = { type: 'object', nullable: true, enum: [null] };

/** `nullable` widens only the `type` beside it: null still fails an `enum`, a `oneOf` or a reference. */
function admittingNull(schema: SchemaObject): SchemaObject {
  const { allOf, oneOf, anyOf, description } = schema;
  const choices = allOf
    ? [allOf.length === 1 && allOf[0] ? allOf[0] : { allOf }]
    : (oneOf ?? anyOf);
  if (choices)
    return { description, example: schema.example as unknown, anyOf: [...choices, ONLY_NULL] };
  if (!schema.enum) return schema;
  return { ...schema, enum: [...new Set<unknown>([...(schema.enum as unknown[]), null])] };
}

/** TypeScript has one type for numbers. A field that holds fractions says so with `format: 'double'`. */
function isWhole({ type, format, example = 0 }: SchemaObject): boolean {
  return type === 'number' && format === undefined && Number.isInteger(example);
}

function exactProperty(property: Schema): Schema {
  if ('$ref' in property) return property;
  const schema = exactSchema(property);
  if (isWhole(schema)) schema.type = 'integer';
  if (schema.items) schema.items = exactProperty(schema.items);
  return schema.nullable ? admittingNull(schema) : schema;
}

/** Corrects what Nest infers from a DTO's declarations, so that no DTO has to. */
export function exactSchema(schema: SchemaObject): SchemaObject {
  if (!schema.properties) return { ...schema };
  const properties = Object.entries(schema.properties).map(
    ([name, property]) => [name, exactProperty(property)] as const,
  );
  return { ...schema, properties: Object.fromEntries(properties) };
}
