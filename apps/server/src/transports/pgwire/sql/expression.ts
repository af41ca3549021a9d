import { NOTIFY_PAYLOAD_BYTES } from '#domain';
import type { TypeName } from '../protocol/types.js';
import type { Expression, Target } from './statement.js';
import type { Tokens } from './tokens.js';

/** Of operators, casts and brackets. It bounds the recursion of all that walks an expression. */
const MAX_DEPTH = 32;

const CAST_TYPES = new Map<string | undefined, TypeName>([
  ...(['text', 'varchar', 'int2', 'int4', 'int8', 'oid', 'bool'] as const).map(
    (type) => [type, type] as const,
  ),
  ['smallint', 'int2'],
  ['int', 'int4'],
  ['integer', 'int4'],
  ['bigint', 'int8'],
  ['boolean', 'bool'],
]);

/** Functions that SQL writes without brackets. */
const KEYWORD_CALLS = [
  'current_catalog',
  'current_role',
  'current_schema',
  'current_timestamp',
  'current_user',
  'session_user',
  'user',
];

const unnamed = (expression: Expression): Target => ({ name: '?column?', expression });

/** Gives the expression with its column's name, or undefined for a form that is not served. */
export function parseExpression(tokens: Tokens, depth = 0): Target | undefined {
  let sum = term(tokens, depth);
  while (sum && tokens.accept('+')) {
    const right = term(tokens, ++depth);
    sum = right && unnamed({ kind: 'sum', operands: [sum.expression, right.expression] });
  }
  return sum;
}

function term(tokens: Tokens, depth: number): Target | undefined {
  let target = depth < MAX_DEPTH ? primary(tokens, depth + 1) : undefined;
  while (target && tokens.accept('::')) {
    target = ++depth < MAX_DEPTH ? cast(tokens, target) : undefined;
  }
  return target;
}

function primary(tokens: Tokens, depth: number): Target | undefined {
  const isCast = tokens.accept('cast', '(');
  if (isCast || tokens.accept('(')) {
    let inner = parseExpression(tokens, depth);
    if (inner && isCast) inner = tokens.accept('as') ? cast(tokens, inner) : undefined;
    return tokens.accept(')') ? inner : undefined;
  }
  if (tokens.accept('-')) return integer(`-${tokens.take('number')}`);
  const digits = tokens.take('number');
  if (digits !== undefined) return integer(digits);
  const truth = ['true', 'false'].find((it) => tokens.accept(it));
  if (truth) return unnamed({ kind: 'constant', type: 'bool', value: truth.charAt(0) });
  const value = tokens.accept('null') ? null : tokens.take('string');
  if (value !== undefined) return unnamed({ kind: 'constant', value });
  const parameter = tokens.take('parameter');
  if (parameter !== undefined) return unnamed({ kind: 'parameter', number: Number(parameter) });
  return parseCall(tokens, depth);
}

function integer(digits: string): Target | undefined {
  if (!/^-?\d{1,19}$/.test(digits)) return undefined;
  const value = BigInt(digits);
  const fits = (bits: number): boolean => BigInt.asIntN(bits, value) === value;
  if (!fits(64)) return undefined;
  return unnamed({ kind: 'constant', type: fits(32) ? 'int4' : 'int8', value: String(value) });
}

export function parseCall(tokens: Tokens, depth = 0): Target | undefined {
  tokens.accept('pg_catalog', '.');
  const name = tokens.take('word');
  if (name === undefined) return undefined;
  const operands: Expression[] = [];
  const call: Target = { name, expression: { kind: 'call', name, operands } };
  if (!tokens.accept('(')) return KEYWORD_CALLS.includes(name) ? call : undefined;
  if (tokens.accept(')')) return call;
  do {
    const operand = parseExpression(tokens, depth);
    if (!operand) return undefined;
    operands.push(operand.expression);
  } while (tokens.accept(','));
  return tokens.accept(')') ? call : undefined;
}

/** Reads a type's name, and casts the operand to it. */
function cast(tokens: Tokens, { name, expression }: Target): Target | undefined {
  tokens.accept('pg_catalog', '.');
  const isVarying = tokens.accept('character', 'varying');
  const type = isVarying ? 'varchar' : CAST_TYPES.get(tokens.take('word'));
  if (!type) return undefined;
  let length: number | undefined;
  if (type === 'varchar' && tokens.accept('(')) {
    length = Number(tokens.take('number'));
    if (!(
      Number.isInteger(length) &&
      length > 0 &&
      length <= NOTIFY_PAYLOAD_BYTES &&
      tokens.accept(')')
    ))
      return undefined;
  }
  return {
    name: expression.kind === 'call' ? name : type,
    expression: { kind: 'cast', type, length, operands: [expression] },
  };
}
