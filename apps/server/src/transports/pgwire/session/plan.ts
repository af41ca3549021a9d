import { PgError, unsupported } from '../pg-error.js';
import { TYPES, type Column } from '../protocol/responses.js';
import { parametersOf, type Statement } from '../sql/statement.js';

const MAX_PARAMETERS = 65_535;
const [UNSPECIFIED, UNKNOWN] = [0, 705];
// Besides text: name, char(n) and varchar.
const TEXT_TYPES = new Set([TYPES.text.oid, 19, 1042, 1043]);

const COLUMN_TYPES = {
  text: 'text',
  integer: 'int4',
  pg_backend_pid: 'int4',
  pg_notify: 'void',
} as const;

/** A statement that has been checked and can run. */
export interface Plan {
  statement: Exclude<Statement, { kind: 'refused' }>;
  parameterTypes: number[];
  columns: Column[];
}

/** `declaredTypes` come from a Parse message; a simple query, which has none, takes no parameters. */
export function plan(statement: Statement, declaredTypes?: number[]): Plan {
  if (statement.kind === 'refused') {
    if (statement.reason === 'unsupported') throw unsupported(`the statement "${statement.text}"`);
    throw new PgError('undefined_function', 'function pg_notify takes two arguments of type text');
  }
  return {
    statement,
    parameterTypes: parameterTypes(parametersOf(statement), declaredTypes),
    columns: columnsOf(statement),
  };
}

function columnsOf(statement: Statement): Column[] {
  if (statement.kind === 'listening_channels') return [{ name: statement.column, type: 'text' }];
  if (statement.kind !== 'select') return [];
  return statement.targets.map((it) => ({ name: it.name, type: COLUMN_TYPES[it.expression.kind] }));
}

function parameterTypes(numbers: number[], declared?: number[]): number[] {
  const missing = numbers.find((it) => !declared || it < 1 || it > MAX_PARAMETERS);
  if (missing !== undefined) {
    throw new PgError('undefined_parameter', `there is no parameter $${missing}`);
  }
  const used = new Set(numbers);
  return Array.from({ length: Math.max(declared?.length ?? 0, ...used) }, (_, index) => {
    const type = declared?.[index] ?? UNSPECIFIED;
    if (TEXT_TYPES.has(type)) return type;
    const name = `parameter $${index + 1}`;
    if (type !== UNSPECIFIED && type !== UNKNOWN) throw unsupported(`${name}, not being text,`);
    if (used.has(index + 1)) return TYPES.text.oid;
    throw new PgError('indeterminate_datatype', `could not determine data type of ${name}`);
  });
}
