import { firstBytes } from '../../../platform/first-bytes.js';
import { excerpt, PgError, unsupported, type Notice } from '../pg-error.js';
import { unescape } from './escapes.js';

export interface Token {
  /** A `word` is a bare name or keyword, in lower case; `quoted` is a name in double quotes. */
  type: 'word' | 'quoted' | 'string' | 'number' | 'parameter' | 'symbol';
  value: string;
  source: string;
}

const MAX_NAME_BYTES = 63;

const SPACE = /[ \t\n\r\f\v]+|--[^\n\r]*/y;
const COMMENT_MARK = /\/\*|\*\//g;
const WORD = /[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*/y;
const NUMBER = /\.?\d[\w.]*/y;
const PARAMETER = /\$\d+/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)?\$/y;
const UNICODE_QUOTE = /[uU]&['"]/y;
const ESCAPE_QUOTE = /[eE](?=')/y;
const SYMBOL = /::|./sy;

/** Splits a query by Postgres's lexical rules, in time linear in its length. */
export class Lexer {
  private at = 0;

  constructor(
    private readonly sql: string,
    private readonly notice: Notice,
  ) {}

  *tokens(): Generator<Token> {
    while (this.at < this.sql.length) {
      if (this.take(SPACE) || this.blockComment()) continue;
      const start = this.at;
      const [type, value] = this.token();
      yield { type, value, source: this.sql.slice(start, this.at) };
    }
  }

  private token(): [Token['type'], string] {
    if (this.take(UNICODE_QUOTE)) throw unsupported('U& quoting');
    if (this.take(ESCAPE_QUOTE)) return ['string', unescape(this.stringBody(true))];
    if (this.sql[this.at] === "'") return ['string', this.stringBody(false).replaceAll("''", "'")];
    if (this.sql[this.at] === '"') return ['quoted', this.quotedName()];

    let text: string | undefined;
    if ((text = this.take(WORD))) {
      return ['word', this.truncate(text.replace(/[A-Z]+/g, (it) => it.toLowerCase()))];
    }
    if ((text = this.take(NUMBER))) return ['number', text];
    if ((text = this.take(PARAMETER))) return ['parameter', text.slice(1)];
    if ((text = this.take(DOLLAR_TAG))) return ['string', this.dollarBody(text)];
    return ['symbol', this.take(SYMBOL) ?? ''];
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.sql)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private blockComment(): boolean {
    if (!this.sql.startsWith('/*', this.at)) return false;
    COMMENT_MARK.lastIndex = this.at;
    let depth = 0;
    do {
      const mark = COMMENT_MARK.exec(this.sql)?.[0];
      if (!mark) throw this.unterminated('/* comment');
      depth += mark === '/*' ? 1 : -1;
    } while (depth > 0);
    this.at = COMMENT_MARK.lastIndex;
    return true;
  }

  /** Strings with a line break between them are one string. */
  private stringBody(backslashes: boolean): string {
    let body = '';
    for (;;) {
      body += this.between("'", backslashes, 'quoted string');
      const end = this.at;
      while (this.take(SPACE));
      if (this.sql[this.at] === "'" && /[\n\r]/.test(this.sql.slice(end, this.at))) continue;
      this.at = end;
      return body;
    }
  }

  private quotedName(): string {
    const name = this.between('"', false, 'quoted identifier').replaceAll('""', '"');
    if (!name) throw new PgError('syntax_error', 'zero-length delimited identifier');
    return this.truncate(name);
  }

  private between(quote: string, backslashes: boolean, what: string): string {
    for (let end = this.at + 1; end < this.sql.length; end++) {
      const character = this.sql[end];
      const isEscape = character === quote ? this.sql[end + 1] === quote : character === '\\';
      if (isEscape && (character === quote || backslashes)) {
        end++;
      } else if (character === quote) {
        const body = this.sql.slice(this.at + 1, end);
        this.at = end + 1;
        return body;
      }
    }
    throw this.unterminated(what);
  }

  private dollarBody(tag: string): string {
    const end = this.sql.indexOf(tag, this.at);
    if (end < 0) throw this.unterminated('dollar-quoted string');
    const body = this.sql.slice(this.at, end);
    this.at = end + tag.length;
    return body;
  }

  private truncate(name: string): string {
    if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
    const short = firstBytes(name, MAX_NAME_BYTES);
    this.notice('NOTICE', 'name_too_long', `identifier "${name}" will be truncated to "${short}"`);
    return short;
  }

  private unterminated(what: string): PgError {
    const rest = excerpt(this.sql.slice(this.at));
    return new PgError('syntax_error', `unterminated ${what} at or near "${rest}"`);
  }
}
