import { PgError, type Notice } from '../pg-error.js';
import type { Column, Row } from '../protocol/responses.js';
import type { Value } from '../protocol/types.js';
import { checkSetting, type ServerSettings } from '../server-settings.js';
import type { Command, Statement } from '../sql/statement.js';
import type { Scope } from './functions.js';
import { Named } from './named.js';
import type { Plan } from './plan.js';
import { Transaction, type Action } from './transaction.js';

/** The hub as one connection sees it. */
export interface Channels {
  readonly pid: number;
  /** The channels listened to, as the client spelled them. */
  listening(): string[];
  /** These three check a statement, so that it fails at once and not at the commit. */
  listen(name: string): Action;
  unlisten(name: string | null): Action;
  notify(name: string, payload: string): Promise<Action>;
  /** Does all of the actions or none. */
  commit(actions: Action[]): Promise<void>;
}

export interface Result {
  tag: string;
  rows: Row[];
}

export interface Prepared {
  /** Missing for an empty query. */
  plan?: Plan;
  bytes: number;
}

export interface Portal extends Prepared {
  values: Value[];
  columns: Column[];
  /** Set once it has run; holds the rows that were not fetched yet. */
  result?: Result;
}

/** Runs statements under Postgres's transaction rules. */
export class Session {
  readonly statements: Named<Prepared>;
  readonly portals: Named<Portal>;
  private readonly transaction: Transaction;
  private readonly scope: Scope;

  constructor(
    private readonly channels: Channels,
    settings: ServerSettings,
    readonly notice: Notice,
    limit: number,
  ) {
    this.transaction = new Transaction(limit);
    this.scope = {
      pid: channels.pid,
      settings,
      listening: () => channels.listening(),
      notify: async (channel, payload) =>
        this.transaction.add(await channels.notify(channel, payload)),
    };
    this.statements = new Named(
      'prepared statement',
      { missing: 'invalid_sql_statement_name', duplicate: 'duplicate_prepared_statement' },
      limit,
    );
    this.portals = new Named(
      'portal',
      { missing: 'invalid_cursor_name', duplicate: 'duplicate_cursor' },
      limit,
    );
  }

  get status(): Transaction['status'] {
    return this.transaction.status;
  }

  /** A failed transaction admits only the statements that get out of it. */
  admit(statement?: Statement): void {
    if (this.status !== 'failed') return;
    if (statement && ['commit', 'rollback', 'rollback_to'].includes(statement.kind)) return;
    throw new PgError(
      'in_failed_sql_transaction',
      'current transaction is aborted, commands ignored until end of transaction block',
    );
  }

  /** Commits the implicit transaction, unless a BEGIN has made it a block. */
  async settle(): Promise<void> {
    if (this.status === 'idle') await this.channels.commit(this.end());
  }

  /** Called for every error. */
  abort(): void {
    if (this.status === 'idle') this.end();
    else this.transaction.status = 'failed';
  }

  /** `isAlone` is false for one of several statements in a query. */
  async run({ statement, fetch }: Plan, values: Value[], isAlone = true): Promise<Result> {
    if (!fetch) return { tag: await this.command(statement as Command, isAlone), rows: [] };
    const tag = statement.kind === 'show' ? 'SHOW' : 'SELECT';
    return { tag, rows: await fetch(this.scope, values) };
  }

  private async command(statement: Command, isAlone: boolean): Promise<string> {
    const { channels, transaction } = this;
    switch (statement.kind) {
      case 'listen':
        transaction.add(channels.listen(statement.channel));
        return 'LISTEN';
      case 'unlisten':
        transaction.add(channels.unlisten(statement.channel));
        return 'UNLISTEN';
      case 'notify':
        transaction.add(await channels.notify(statement.channel, statement.payload));
        return 'NOTIFY';
      case 'begin':
        if (this.status === 'open') {
          this.notice(
            'WARNING',
            'active_sql_transaction',
            'there is already a transaction in progress',
          );
        }
        transaction.status = 'open';
        return statement.tag;
      case 'commit':
      case 'rollback':
        return this.endBlock(statement.kind, statement.chain);
      case 'savepoint':
        this.requireBlock('SAVEPOINT');
        transaction.add({ kind: 'savepoint', name: statement.name });
        return 'SAVEPOINT';
      case 'release':
        this.requireBlock('RELEASE SAVEPOINT');
        transaction.release(statement.name);
        return 'RELEASE';
      case 'rollback_to':
        this.requireBlock('ROLLBACK TO SAVEPOINT');
        transaction.rollbackTo(statement.name);
        return 'ROLLBACK';
      case 'set':
        checkSetting(statement.name, statement.value);
        return 'SET';
      case 'no_op':
        return statement.tag;
      case 'close_all':
        this.portals.clear();
        return 'CLOSE CURSOR ALL';
      case 'deallocate':
        return this.deallocate(statement.name);
      case 'discard_all':
        return this.discardAll(isAlone);
    }
  }

  private async endBlock(kind: 'commit' | 'rollback', chain: boolean): Promise<string> {
    if (chain) this.requireBlock(`${kind.toUpperCase()} AND CHAIN`);
    if (this.status === 'idle') {
      this.notice('WARNING', 'no_active_sql_transaction', 'there is no transaction in progress');
    }
    const commits = kind === 'commit' && this.status !== 'failed';
    const actions = this.end();
    if (commits) await this.channels.commit(actions);
    if (chain) this.transaction.status = 'open';
    return commits ? 'COMMIT' : 'ROLLBACK';
  }

  private end(): Action[] {
    this.portals.clear();
    return this.transaction.end();
  }

  private requireBlock(what: string): void {
    if (this.status !== 'idle') return;
    throw new PgError(
      'no_active_sql_transaction',
      `${what} can only be used in transaction blocks`,
    );
  }

  private deallocate(name: string | null): string {
    if (name === null) {
      this.statements.clear();
      return 'DEALLOCATE ALL';
    }
    this.statements.get(name);
    this.statements.delete(name);
    return 'DEALLOCATE';
  }

  private async discardAll(isAlone: boolean): Promise<string> {
    if (this.status !== 'idle' || !isAlone) {
      throw new PgError(
        'active_sql_transaction',
        'DISCARD ALL cannot run inside a transaction block',
      );
    }
    this.statements.clear();
    this.transaction.add(this.channels.unlisten(null));
    await this.settle();
    return 'DISCARD ALL';
  }
}
