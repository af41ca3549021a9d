import { parseCall, parseExpression } from './expression.js';
import { MAX_COLUMNS, type Statement, type Target } from './statement.js';
import type { Tokens } from './tokens.js';

/** Reads what follows SELECT, if it reads no table. Other forms give undefined. */
export function parseSelect(tokens: Tokens): Statement | undefined {
  const targets: Target[] = [];
  // A function in FROM gives the same rows as it does in the list.
  const isFrom = tokens.accept('*', 'from');
  do {
    const target = isFrom ? parseCall(tokens) : parseExpression(tokens);
    const name = target && tokens.alias(target.name);
    if (!name || targets.length === MAX_COLUMNS) return undefined;
    targets.push({ ...target, name });
  } while (!isFrom && tokens.accept(','));

  const [{ name, expression }] = targets as [Target];
  const listsChannels =
    targets.length === 1 &&
    expression.kind === 'call' &&
    expression.name === 'pg_listening_channels' &&
    expression.operands.length === 0;
  return listsChannels ? { kind: 'listening_channels', column: name } : { kind: 'select', targets };
}
