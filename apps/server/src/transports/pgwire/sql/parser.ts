import type { Notice } from '../pg-error.js';
import { IDENTITY_SETTINGS } from '../server-settings.js';
import { parseCatalogQuery } from './catalog.js';
import { Lexer, type Token } from './lexer.js';
import { parseSelect } from './select.js';
import type { Statement } from './statement.js';
import { Tokens } from './tokens.js';

const TRANSACTION_MODES = [
  'isolation level serializable',
  'isolation level repeatable read',
  'isolation level read committed',
  'isolation level read uncommitted',
  'read only',
  'read write',
  'deferrable',
  'not deferrable',
].map((mode) => mode.split(' '));

/** Parses a whole query before any of it runs, so that a syntax error anywhere stops it all. */
export function parse(sql: string, notice: Notice): Statement[] {
  const statements: Statement[] = [];
  let pending: Token[] = [];
  const finish = (): void => {
    if (pending.length > 0) statements.push(parseStatement(pending));
    pending = [];
  };
  for (const token of new Lexer(sql, notice).tokens()) {
    if (token.type === 'symbol' && token.value === ';') finish();
    else pending.push(token);
  }
  finish();
  return statements;
}

function parseStatement(all: Token[]): Statement {
  const tokens = new Tokens(all);
  // Our grammar for SELECT is partial, so what it cannot read need not be a syntax error.
  const isSelect = tokens.accept('select');
  const statement = isSelect ? parseSelect(tokens) : parseCommand(tokens);
  if (statement && tokens.remaining === 0) return statement;
  if (statement && !isSelect) tokens.fail();
  return parseCatalogQuery(all) ?? { kind: 'refused', reason: 'unsupported', text: tokens.opening };
}

function parseCommand(tokens: Tokens): Statement | undefined {
  switch (tokens.take('word')) {
    case 'listen':
      return { kind: 'listen', channel: name(tokens) };
    case 'unlisten':
      return { kind: 'unlisten', channel: tokens.accept('*') ? null : name(tokens) };
    case 'notify': {
      const channel = name(tokens);
      const payload = tokens.accept(',') ? (tokens.take('string') ?? tokens.fail()) : '';
      return { kind: 'notify', channel, payload };
    }
    case 'begin':
      skipNoiseWord(tokens);
      skipTransactionModes(tokens);
      return { kind: 'begin', tag: 'BEGIN' };
    case 'start':
      if (!tokens.accept('transaction')) tokens.fail();
      skipTransactionModes(tokens);
      return { kind: 'begin', tag: 'START TRANSACTION' };
    case 'commit':
    case 'end':
      return ending(tokens, 'commit');
    case 'abort':
      return ending(tokens, 'rollback');
    case 'rollback':
      return ['work', 'transaction'].some((it) => tokens.accept(it, 'to')) || tokens.accept('to')
        ? { kind: 'rollback_to', name: savepointName(tokens) }
        : ending(tokens, 'rollback');
    case 'savepoint':
      return { kind: 'savepoint', name: name(tokens) };
    case 'release':
      return { kind: 'release', name: savepointName(tokens) };
    case 'set':
      return setting(tokens);
    case 'reset':
      return tokens.rest().length > 0 ? { kind: 'no_op', tag: 'RESET' } : tokens.fail();
    case 'discard':
      return discarding(tokens);
    case 'close':
      return tokens.accept('all') ? { kind: 'close_all' } : undefined;
    case 'show':
      return showing(tokens);
    case 'deallocate':
      if (tokens.remaining > 1) tokens.accept('prepare');
      return { kind: 'deallocate', name: tokens.accept('all') ? null : name(tokens) };
    default:
      return undefined;
  }
}

function name(tokens: Tokens): string {
  return tokens.name() ?? tokens.fail();
}

function savepointName(tokens: Tokens): string {
  if (tokens.remaining > 1) tokens.accept('savepoint');
  return name(tokens);
}

function skipNoiseWord(tokens: Tokens): void {
  if (!tokens.accept('work')) tokens.accept('transaction');
}

/** No mode changes how notifies behave. */
function skipTransactionModes(tokens: Tokens): void {
  for (let isFirst = true; tokens.remaining > 0; isFirst = false) {
    if (!isFirst) tokens.accept(',');
    if (!TRANSACTION_MODES.some((mode) => tokens.accept(...mode))) tokens.fail();
  }
}

function ending(tokens: Tokens, kind: 'commit' | 'rollback'): Statement | undefined {
  if (tokens.accept('prepared')) return undefined;
  skipNoiseWord(tokens);
  return { kind, chain: !tokens.accept('and', 'no', 'chain') && tokens.accept('and', 'chain') };
}

function discarding(tokens: Tokens): Statement | undefined {
  if (tokens.accept('all')) return { kind: 'discard_all' };
  const what = tokens.accept('temporary')
    ? 'temp'
    : ['temp', 'plans', 'sequences'].find((it) => tokens.accept(it));
  return what === undefined ? undefined : { kind: 'no_op', tag: `DISCARD ${what.toUpperCase()}` };
}

function showing(tokens: Tokens): Statement | undefined {
  if (tokens.accept('all')) return undefined;
  if (tokens.accept('time', 'zone')) return { kind: 'show', name: 'timezone' };
  if (tokens.accept('transaction', 'isolation', 'level'))
    return { kind: 'show', name: 'transaction_isolation' };
  const parts = [name(tokens)];
  while (tokens.accept('.')) parts.push(name(tokens));
  return { kind: 'show', name: parts.join('.') };
}

function setting(tokens: Tokens): Statement | undefined {
  if (!tokens.accept('local')) tokens.accept('session');
  if (tokens.accept('authorization', 'default') || tokens.accept('role', 'none'))
    return { kind: 'no_op', tag: 'SET' };
  const [first, ...rest] = tokens.rest();
  if (first === undefined || rest.length === 0) tokens.fail();
  const name = first.toLowerCase();
  if (IDENTITY_SETTINGS.includes(name)) return undefined;
  return {
    kind: 'set',
    name: name === 'names' ? 'client_encoding' : name,
    value: rest.at(-1) ?? '',
  };
}
