import { excerpt, PgError, unsupported } from '../pg-error.js';
import {
  INPUT_TYPES,
  INTEGER_TYPES,
  readAs,
  TEXT_TYPES,
  type TypeName,
  TYPES,
  type Value,
} from '../protocol/types.js';
import type { Expression } from '../sql/statement.js';
import { FUNCTIONS, type Scope } from './functions.js';

const MAX_PARAMETERS = 65_535;
const [UNSPECIFIED, UNKNOWN] = [0, 705];

/** An expression whose types have been checked. */
export interface Compiled {
  type: TypeName;
  evaluate(scope: Scope, parameters: Value[]): Value | Promise<Value>;
}

/** The types of a statement's parameters: as its Parse message declares, or else as they are used. */
export class Parameters {
  /** By position. One that the statement never reads has none. */
  readonly types: (TypeName | undefined)[] = [];
  private readonly mentioned = new Set<number>();
  private count = 0;

  /** A simple query declares nothing, and takes no parameters. */
  constructor(private readonly declared?: number[]) {}

  mention(number: number): void {
    if (!this.declared || number < 1 || number > MAX_PARAMETERS) {
      throw new PgError('undefined_parameter', `there is no parameter $${number}`);
    }
    this.mentioned.add(number - 1);
    this.count = Math.max(this.count, number);
  }

  typeOf(number: number, expected: TypeName): TypeName {
    this.mention(number);
    const oid = this.declaredOid(number - 1);
    const type = oid ? INPUT_TYPES.find((it) => TYPES[it].oid === oid) : expected;
    if (!type) throw unsupported(`parameter $${number}, not being text, an integer or a boolean,`);
    return (this.types[number - 1] ??= type);
  }

  oids(): number[] {
    return Array.from({ length: Math.max(this.declared?.length ?? 0, this.count) }, (_, index) => {
      const oid = this.declaredOid(index);
      if (oid || this.mentioned.has(index)) return oid ?? TYPES[this.types[index] ?? 'text'].oid;
      const message = `could not determine data type of parameter $${index + 1}`;
      throw new PgError('indeterminate_datatype', message);
    });
  }

  private declaredOid(index: number): number | undefined {
    const oid = this.declared?.[index];
    return oid === UNSPECIFIED || oid === UNKNOWN ? undefined : oid;
  }
}

const isText = (type: TypeName): boolean => TEXT_TYPES.includes(type);

/** A string, a NULL or an undeclared parameter takes the `expected` type, as in Postgres. */
export function compile(
  expression: Expression,
  parameters: Parameters,
  expected: TypeName = 'text',
): Compiled {
  switch (expression.kind) {
    case 'constant': {
      const type = expression.type ?? expected;
      const value = expression.value === null ? null : readAs(type, expression.value);
      return { type, evaluate: () => value };
    }
    case 'parameter': {
      const type = parameters.typeOf(expression.number, expected);
      return { type, evaluate: (_, values) => values[expression.number - 1] ?? null };
    }
    case 'cast':
      return cast(compile(expression.operands[0], parameters, expression.type), expression);
    case 'sum':
      return sum(expression.operands.map((it) => compile(it, parameters, 'int4')));
    case 'call':
      return call(expression.name, expression.operands, parameters);
  }
}

function apply(
  type: TypeName,
  operands: Compiled[],
  run: (scope: Scope, values: Value[]) => Value | Promise<Value>,
): Compiled {
  return {
    type,
    async evaluate(scope, parameters) {
      const values = [];
      for (const operand of operands) values.push(await operand.evaluate(scope, parameters));
      return run(scope, values);
    },
  };
}

function cast(operand: Compiled, { type, length }: { type: TypeName; length?: number }): Compiled {
  return apply(type, [operand], (_, [value]) => {
    if (typeof value !== 'string') return null;
    const text = operand.type === 'bool' ? String(value === 't') : value;
    if (length === undefined || text.length <= length) return readAs(type, text);
    return Array.from(text.slice(0, 2 * length))
      .slice(0, length)
      .join('');
  });
}

function sum(operands: Compiled[]): Compiled {
  const widths = operands.map(({ type }) => INTEGER_TYPES.indexOf(type));
  const type = INTEGER_TYPES[Math.max(...widths)];
  if (!type || widths.includes(-1)) throw unsupported('adding anything but integers');
  return apply(type, operands, (_, [left, right]) =>
    left && right ? readAs(type, String(BigInt(left) + BigInt(right))) : null,
  );
}

function call(name: string, given: Expression[], parameters: Parameters): Compiled {
  const known = FUNCTIONS.get(name);
  if (!known) throw unsupported(`the function ${excerpt(name)}`);
  const { takes, needs = takes.length } = known;
  const operands = given.map((it, index) => compile(it, parameters, takes[index]));
  const fits = operands.every(({ type }, index) => (isText(type) ? 'text' : type) === takes[index]);
  if (!fits || operands.length < needs) {
    throw new PgError('undefined_function', `function ${name} takes (${takes.join(', ')})`);
  }
  return apply(known.returns, operands, (scope, values) => known.run(scope, values));
}
