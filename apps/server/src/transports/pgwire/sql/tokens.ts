import { excerpt, PgError } from '../pg-error.js';
import type { Token } from './lexer.js';

// The keywords that Postgres does not take as a bare name: categories R and T of pg_get_keywords().
const RESERVED = new Set(
  `all analyse analyze and any array as asc asymmetric authorization binary both case cast check
  collate collation column concurrently constraint create cross current_catalog current_date
  current_role current_schema current_time current_timestamp current_user default deferrable desc
  distinct do else end except false fetch for foreign freeze from full grant group having ilike in
  initially inner intersect into is isnull join lateral leading left like limit localtime
  localtimestamp natural not notnull null offset on only or order outer overlaps placing primary
  references returning right select session_user similar some symmetric system_user table
  tablesample then to trailing true union unique user using variadic verbose when where window
  with`.split(/\s+/),
);

/** The tokens of one statement, read from left to right. */
export class Tokens {
  private at = 0;

  constructor(private readonly tokens: Token[]) {}

  get remaining(): number {
    return this.tokens.length - this.at;
  }

  /** How the statement starts, for messages. */
  get opening(): string {
    const sources = this.tokens.slice(0, 32).map((it) => it.source);
    return excerpt(sources.join(' ').replace(/ ?([(.]) | ([,)])/g, '$1$2'));
  }

  /** Consumes these keywords and symbols if they all come next. */
  accept(...sequence: string[]): boolean {
    const matches = sequence.every((value, offset) => {
      const token = this.tokens[this.at + offset];
      return token?.value === value && (token.type === 'word' || token.type === 'symbol');
    });
    if (matches) this.at += sequence.length;
    return matches;
  }

  /** Consumes the next token if it has this type, and gives its value. */
  take(type: Token['type']): string | undefined {
    return this.tokens[this.at]?.type === type ? this.tokens[this.at++]?.value : undefined;
  }

  /** Consumes a name, which is not a reserved word unless it is quoted. */
  name(): string | undefined {
    const isReserved = RESERVED.has(this.tokens[this.at]?.value ?? '');
    return this.take('quoted') ?? (isReserved ? undefined : this.take('word'));
  }

  /** Consumes the name that a column or table is given, if it is given one. */
  alias(fallback: string): string | undefined {
    if (this.accept('as')) return this.take('word') ?? this.take('quoted');
    return this.name() ?? fallback;
  }

  /** Consumes all that is left, and gives its values. */
  rest(): string[] {
    const values = this.tokens.slice(this.at).map((it) => it.value);
    this.at = this.tokens.length;
    return values;
  }

  fail(): never {
    const token = this.tokens[this.at];
    const place = token ? `or near "${excerpt(token.source)}"` : 'end of input';
    throw new PgError('syntax_error', `syntax error at ${place}`);
  }
}
