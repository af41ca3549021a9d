import type { Statement, Target, Text } from './statement.js';
import type { Tokens } from './tokens.js';

const MAX_INTEGER = 2 ** 31 - 1;
const MAX_TARGETS = 1664;

/** Reads what follows SELECT. Anything but the few forms that are served gives undefined. */
export function parseSelect(tokens: Tokens): Statement | undefined {
  const isStar = tokens.accept('*', 'from');
  if (acceptCall(tokens, 'pg_listening_channels')) {
    const column = tokens.accept(')') && alias(tokens, 'pg_listening_channels');
    return column ? { kind: 'listening_channels', column } : undefined;
  }
  if (isStar) return undefined;

  const targets: Target[] = [];
  do {
    const target = acceptCall(tokens, 'pg_notify') ? notifyCall(tokens) : simpleTarget(tokens);
    if (target === 'signature') {
      tokens.rest();
      return { kind: 'refused', reason: 'signature', text: tokens.opening };
    }
    const name = target && alias(tokens, target.name);
    if (!name || targets.length === MAX_TARGETS) return undefined;
    targets.push({ ...target, name });
  } while (tokens.accept(','));
  return { kind: 'select', targets };
}

function acceptCall(tokens: Tokens, name: string): boolean {
  return tokens.accept(name, '(') || tokens.accept('pg_catalog', '.', name, '(');
}

function alias(tokens: Tokens, fallback: string): string | undefined {
  if (tokens.accept('as')) return tokens.take('word') ?? tokens.take('quoted');
  return tokens.name() ?? fallback;
}

function notifyCall(tokens: Tokens): Target | 'signature' | undefined {
  const operands = [];
  do {
    const target = operand(tokens);
    if (!target) return undefined;
    operands.push(target.expression);
  } while (tokens.accept(','));
  if (!tokens.accept(')')) return undefined;

  const [channel, payload, extra] = operands;
  if (channel?.kind !== 'text' || payload?.kind !== 'text' || extra) return 'signature';
  return {
    name: 'pg_notify',
    expression: { kind: 'pg_notify', channel: channel.value, payload: payload.value },
  };
}

function simpleTarget(tokens: Tokens): Target | undefined {
  if (!acceptCall(tokens, 'pg_backend_pid')) return operand(tokens);
  if (!tokens.accept(')')) return undefined;
  return { name: 'pg_backend_pid', expression: { kind: 'pg_backend_pid' } };
}

/** A constant or a parameter, perhaps cast to text. */
function operand(tokens: Tokens): Target | undefined {
  const digits = tokens.take('number');
  const value = digits === undefined ? text(tokens) : integer(digits);
  if (value === undefined) return undefined;

  const cast = ['text', 'varchar'].find((type) => tokens.accept('::', type));
  const name = cast ?? '?column?';
  if (typeof value !== 'number') return { name, expression: { kind: 'text', value } };
  if (cast) return { name, expression: { kind: 'text', value: { literal: String(value) } } };
  return { name, expression: { kind: 'integer', value } };
}

function integer(digits: string): number | undefined {
  return /^\d+$/.test(digits) && Number(digits) <= MAX_INTEGER ? Number(digits) : undefined;
}

function text(tokens: Tokens): Text | undefined {
  if (tokens.accept('null')) return { literal: null };
  const literal = tokens.take('string');
  if (literal !== undefined) return { literal };
  const parameter = tokens.take('parameter');
  return parameter === undefined ? undefined : { parameter: Number(parameter) };
}
