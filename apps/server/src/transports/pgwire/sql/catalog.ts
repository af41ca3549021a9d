// Drivers read the system catalogs as they connect, mostly to learn of custom types. There are none
// here, so such a query needs no evaluating: it is enough to see that it touches nothing else.
import { parseExpression } from './expression.js';
import type { Token } from './lexer.js';
import { type CatalogColumn, MAX_COLUMNS, type Statement, TYPE_FIELDS } from './statement.js';
import { Tokens } from './tokens.js';

const words = (text: string): Set<string | undefined> => new Set(text.split(/\s+/));

const SYSTEM_SCHEMAS = words('pg_catalog information_schema');

/** Listed, since the name of a user's table may start with `pg_` too. */
const CATALOGS =
  words(`pg_am pg_attrdef pg_attribute pg_auth_members pg_available_extensions pg_cast
  pg_class pg_collation pg_constraint pg_database pg_depend pg_description pg_enum pg_extension
  pg_index pg_inherits pg_namespace pg_operator pg_prepared_statements pg_prepared_xacts pg_proc
  pg_range pg_roles pg_settings pg_tablespace pg_timezone_abbrevs pg_timezone_names pg_type pg_user`);

const TABLE_FUNCTIONS = words('generate_series generate_subscripts unnest');
/** With no rows, a client would take these for done. */
const EFFECTS = words('insert update delete merge into table pg_notify');
/** What each gives for no rows. pgJDBC hands the `string_agg` of keywords to callers that expect text. */
const AGGREGATES = new Map<string | undefined, CatalogColumn['ofNothing']>([
  ['count', { type: 'int8', value: '0' }],
  ['exists', { type: 'bool', value: 'f' }],
  ['string_agg', { type: 'text', value: '' }],
  ['min', { type: 'text', value: null }],
  ['max', { type: 'text', value: null }],
]);

const QUERY_STARTS = words('select with values');
const LIST_ENDS = words(
  'where group having window order limit offset fetch union intersect except',
);
const OPENERS = words('( [');
const CLOSERS = words(') ]');

const syntaxOf = (token?: Token): string | undefined =>
  token?.type === 'word' || token?.type === 'symbol' ? token.value : undefined;

const isName = (token?: Token): token is Token =>
  token?.type === 'word' || token?.type === 'quoted';

/** The inside of one pair of brackets. */
interface Level {
  clause?: 'with' | 'select' | 'from' | 'other';
  /** The name that a WITH is defining. */
  defining?: string;
}

/** The catalogs that a query reads, in order; undefined if it may read or do anything else. */
function catalogsRead(tokens: Token[]): string[] | undefined {
  const catalogs: string[] = [];
  const defined = new Set<string>();
  const outer: Level[] = [];
  let level: Level = {};
  let awaitsRelation = false;

  for (const [at, token] of tokens.entries()) {
    const [before, word, after] = [tokens[at - 1], token, tokens[at + 1]].map(syntaxOf);
    if (isName(token) && EFFECTS.has(token.value)) return undefined;
    if (OPENERS.has(word)) {
      outer.push(level);
      awaitsRelation &&= !QUERY_STARTS.has(after);
      level = awaitsRelation ? { clause: 'from' } : {};
    } else if (CLOSERS.has(word)) {
      const enclosing = outer.pop();
      if (!enclosing) return undefined;
      // Until its definition ends, the name would mean a table.
      if (level.clause && enclosing.defining) defined.add(enclosing.defining);
      level = enclosing;
    } else if (awaitsRelation) {
      if (word === 'only' || word === 'lateral') continue;
      if (after === '.' && SYSTEM_SCHEMAS.has(token.value))
        catalogs.push(tokens[at + 2]?.value ?? '');
      else if (after === '.') return undefined;
      else if (CATALOGS.has(token.value)) catalogs.push(token.value);
      else if (!(after === '(' ? TABLE_FUNCTIONS : defined).has(token.value)) return undefined;
      awaitsRelation = false;
    } else if (word === 'select' || (word === 'with' && !level.clause)) {
      level = { clause: word };
    } else if (level.clause === 'with') {
      if (before === 'with' || before === 'recursive' || before === ',')
        level.defining = token.value;
      if (before === 'recursive') defined.add(token.value);
    } else if (level.clause === 'from') {
      awaitsRelation = word === 'join' || word === ',';
      if (LIST_ENDS.has(word) && before !== '.') level.clause = 'other';
    } else if (word === 'from' && level.clause === 'select' && !isComparison(tokens, at)) {
      level.clause = 'from';
      awaitsRelation = true;
    }
  }
  return outer.length === 0 && !awaitsRelation ? catalogs : undefined;
}

/** Whether this FROM ends an IS [NOT] DISTINCT FROM. */
const isComparison = (tokens: Token[], at: number): boolean =>
  syntaxOf(tokens[at - 1]) === 'distinct';

/** An item of a select list is named for its last token, as an alias or a column is, or its function. */
function columnOf(item: Token[]): CatalogColumn {
  const [first, last] = [item[0], item.at(-1)];
  const called = syntaxOf(item[1]) === '(' ? syntaxOf(first) : undefined;
  return {
    name: isName(last) ? last.value : (called ?? '?column?'),
    ofNothing: AGGREGATES.get(called),
  };
}

/** The columns of the outermost query, and whether it has a row although it finds nothing. */
function resultOf(tokens: Token[]): { columns: CatalogColumn[]; hasRow: boolean } {
  const columns: CatalogColumn[] = [];
  let depth = 0;
  let start: number | undefined;
  for (const [at, token] of tokens.entries()) {
    const word = syntaxOf(token);
    depth += Number(OPENERS.has(word)) - Number(CLOSERS.has(word));
    if (depth > 0) continue;
    if (word === 'group') return { columns, hasRow: false };
    const isEnd = word === 'from' && !isComparison(tokens, at);
    if (start !== undefined && (isEnd || word === ',')) {
      columns.push(columnOf(tokens.slice(start, at)));
      start = isEnd ? undefined : at + 1;
    }
    if (word === 'select' && columns.length === 0) start = at + 1;
  }
  if (start !== undefined) columns.push(columnOf(tokens.slice(start)));
  return { columns, hasRow: columns.every(({ ofNothing }) => ofNothing) };
}

/** `SELECT columns FROM pg_type WHERE oid = …`, by which a driver asks about a built-in type. */
function typeLookup(tokens: Tokens): Statement | undefined {
  const field = (): string | undefined => {
    const first = tokens.name();
    return tokens.accept('.') ? tokens.name() : first;
  };
  if (!tokens.accept('select')) return undefined;
  const columns = [];
  do {
    const written = field();
    const known = TYPE_FIELDS.find((it) => it === written);
    const name = known && tokens.alias(known);
    if (!name) return undefined;
    columns.push({ name, field: known });
  } while (tokens.accept(','));
  if (!tokens.accept('from', 'pg_type') && !tokens.accept('from', 'pg_catalog', '.', 'pg_type'))
    return undefined;
  const key = tokens.alias('pg_type') && tokens.accept('where') && field();
  if ((key !== 'oid' && key !== 'typname') || !tokens.accept('=')) return undefined;
  const value = parseExpression(tokens)?.expression;
  return value && tokens.remaining === 0 ? { kind: 'type_lookup', columns, key, value } : undefined;
}

export function parseCatalogQuery(tokens: Token[]): Statement | undefined {
  if (!QUERY_STARTS.has(syntaxOf(tokens[0]))) return undefined;
  const [first] = catalogsRead(tokens) ?? [];
  const { columns, hasRow } = resultOf(tokens);
  // Whoever lists tables takes this for a database, and is better told at once that it is not.
  if (!first || first === 'pg_class' || columns.length === 0 || columns.length > MAX_COLUMNS)
    return undefined;
  const parameters = tokens.filter((it) => it.type === 'parameter').map((it) => Number(it.value));
  return typeLookup(new Tokens(tokens)) ?? { kind: 'catalog', columns, hasRow, parameters };
}
