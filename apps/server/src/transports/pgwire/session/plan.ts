import { unsupported } from '../pg-error.js';
import type { Column, Row } from '../protocol/responses.js';
import { type TypeName, TYPES, type Value } from '../protocol/types.js';
import { settingNamed } from '../server-settings.js';
import type { Expression, Statement, TypeField } from '../sql/statement.js';
import { compile, Parameters } from './expressions.js';
import type { Scope } from './functions.js';

interface Rows {
  columns: Column[];
  fetch: (scope: Scope, values: Value[]) => Row[] | Promise<Row[]>;
}

/** A statement that has been checked and can run. */
export interface Plan {
  statement: Exclude<Statement, { kind: 'refused' }>;
  parameterOids: number[];
  /** Those of the parameters that it reads. */
  parameterTypes: (TypeName | undefined)[];
  columns: Column[];
  /** Missing for a command. */
  fetch?: Rows['fetch'];
}

const FIELD_TYPES: Record<TypeField, TypeName> = {
  oid: 'oid',
  typname: 'name',
  typtype: 'char',
  typelem: 'oid',
};

/** The rows of pg_type. Drivers look up the JSON types to give them codecs. */
const BUILT_IN_TYPES = Object.entries({ ...TYPES, json: { oid: 114 }, jsonb: { oid: 3802 } }).map(
  ([typname, { oid }]): Record<TypeField, string> => ({
    oid: String(oid),
    typname,
    typtype: typname === 'void' ? 'p' : 'b',
    typelem: typname === 'name' ? String(TYPES.char.oid) : '0',
  }),
);

/** `declaredTypes` come from a Parse message; a simple query, which has none, takes no parameters. */
export function plan(statement: Statement, declaredTypes?: number[]): Plan {
  if (statement.kind === 'refused') throw unsupported(`the statement "${statement.text}"`);
  const parameters = new Parameters(declaredTypes);
  const rows = rowsOf(statement, parameters) ?? { columns: [] };
  return { statement, parameterOids: parameters.oids(), parameterTypes: parameters.types, ...rows };
}

const nodesOf = (expression: Expression): number =>
  'operands' in expression ? expression.operands.reduce((sum, it) => sum + nodesOf(it), 1) : 1;

/** How many objects a plan keeps, to weigh it by. */
export function partsOf({ statement, columns, parameterOids }: Plan): number {
  let parts = columns.length + parameterOids.length;
  if (statement.kind === 'type_lookup') parts += nodesOf(statement.value);
  if (statement.kind === 'catalog') parts += statement.parameters.length;
  if (statement.kind === 'select')
    for (const { expression } of statement.targets) parts += nodesOf(expression) - 1;
  return parts;
}

function rowsOf(statement: Statement, parameters: Parameters): Rows | undefined {
  switch (statement.kind) {
    case 'select': {
      const targets = statement.targets.map(({ name, expression }) => ({
        name,
        value: compile(expression, parameters),
      }));
      return {
        columns: targets.map(({ name, value }) => ({ name, type: value.type })),
        async fetch(scope, values) {
          const row: Row = [];
          for (const { value } of targets) row.push(await value.evaluate(scope, values));
          return [row];
        },
      };
    }
    case 'listening_channels':
      return {
        columns: [{ name: statement.column, type: 'text' }],
        fetch: (scope) => scope.listening().map((name) => [name]),
      };
    case 'show':
      return {
        columns: [{ name: settingNamed(statement.name), type: 'text' }],
        fetch: ({ settings }) => [[settings.get(statement.name)]],
      };
    case 'type_lookup': {
      const { columns, key } = statement;
      const value = compile(statement.value, parameters, FIELD_TYPES[key]);
      return {
        columns: columns.map(({ name, field }) => ({ name, type: FIELD_TYPES[field] })),
        async fetch(scope, values) {
          const wanted = await value.evaluate(scope, values);
          const found = BUILT_IN_TYPES.filter((type) => type[key] === wanted);
          return found.map((type) => columns.map(({ field }) => type[field]));
        },
      };
    }
    case 'catalog': {
      const { columns, hasRow } = statement;
      for (const number of statement.parameters) parameters.mention(number);
      return {
        columns: columns.map(({ name, ofNothing }) => ({ name, type: ofNothing?.type ?? 'text' })),
        fetch: () => (hasRow ? [columns.map(({ ofNothing }) => ofNothing?.value ?? null)] : []),
      };
    }
    default:
      return undefined;
  }
}
