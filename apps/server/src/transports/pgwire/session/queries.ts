import { setImmediate as nextTurn } from 'node:timers/promises';
import { PgError } from '../pg-error.js';
import type { Bind, Execute, ExtendedRequest, Parse, Reference } from '../protocol/requests.js';
import * as responses from '../protocol/responses.js';
import type { Column, Row } from '../protocol/responses.js';
import { decodeValue } from '../protocol/types.js';
import type { Wire } from '../protocol/wire.js';
import { parse } from '../sql/parser.js';
import { weightOf } from './allowance.js';
import { partsOf, plan } from './plan.js';
import type { Session } from './session.js';

const STATEMENTS_PER_TURN = 128;

/** A lone format stands for all. */
const isBinary = (formats: number[], index: number): boolean =>
  (formats[index] ?? formats[0]) === 1;

/** Serves the simple and the extended query protocol. Errors are left to the caller. */
export class Queries {
  constructor(
    private readonly session: Session,
    private readonly wire: Wire,
    private readonly maxRowBytes: number,
  ) {}

  async simple(sql: string): Promise<void> {
    const { session, wire } = this;
    session.statements.delete('');
    session.portals.delete('');
    const statements = parse(sql, session.notice);
    if (statements.length === 0) {
      await session.settle();
      wire.send(responses.emptyQuery);
    }
    for (const [index, statement] of statements.entries()) {
      if ((index + 1) % STATEMENTS_PER_TURN === 0) await nextTurn();
      await wire.drained();
      session.admit(statement);
      const planned = plan(statement);
      if (planned.columns.length > 0) wire.send(responses.rowDescription(planned.columns));
      const { tag, rows } = await session.run(planned, [], statements.length === 1);
      this.sendRows(rows, planned.columns);
      // The last statement is not reported complete until its transaction has committed.
      if (statement === statements.at(-1)) await session.settle();
      this.complete(tag, rows);
    }
  }

  async extended(request: ExtendedRequest): Promise<void> {
    if (request.kind === 'parse') this.parse(request);
    else if (request.kind === 'bind') this.bind(request);
    else if (request.kind === 'execute') await this.execute(request);
    else if (request.kind === 'describe') this.describe(request);
    else this.close(request);
  }

  private parse({ name, sql, types }: Parse): void {
    const { session } = this;
    if (name === '') session.statements.delete(name);
    const [statement, another] = parse(sql, session.notice);
    if (another) {
      throw new PgError(
        'syntax_error',
        'cannot insert multiple commands into a prepared statement',
      );
    }
    if (statement) session.admit(statement);
    const planned = statement && plan(statement, types);
    const parts = planned ? partsOf(planned) : 0;
    session.statements.add(name, {
      plan: planned,
      bytes: weightOf(name, sql) + parts * weightOf(),
    });
    this.wire.send(responses.parseComplete);
  }

  private bind({ portal, statement, formats, values, resultFormats, bytes }: Bind): void {
    const prepared = this.session.statements.get(statement);
    const { parameterOids = [], parameterTypes = [], columns = [] } = prepared.plan ?? {};
    if (values.length !== parameterOids.length) {
      throw new PgError(
        'protocol_violation',
        `bind message supplies ${values.length} parameters, but prepared statement "${statement}" requires ${parameterOids.length}`,
      );
    }
    this.session.admit(prepared.plan?.statement);
    if (columns.length > 0 && resultFormats.length > 1 && resultFormats.length !== columns.length) {
      throw new PgError(
        'protocol_violation',
        'bind message has the wrong number of result formats',
      );
    }
    this.session.portals.add(portal, {
      plan: prepared.plan,
      values: values.map((value, index) => {
        const type = parameterTypes[index];
        return value && type ? decodeValue(type, value, isBinary(formats, index)) : null;
      }),
      columns: columns.map((column, index) => ({
        ...column,
        binary: isBinary(resultFormats, index),
      })),
      bytes: prepared.bytes + bytes,
    });
    this.wire.send(responses.bindComplete);
  }

  private describe({ target, name }: Reference): void {
    const { session, wire } = this;
    const planned = target === 'statement' ? session.statements.get(name).plan : undefined;
    const columns =
      target === 'portal' ? session.portals.get(name).columns : (planned?.columns ?? []);
    if (columns.length > 0) session.admit();
    if (target === 'statement')
      wire.send(responses.parameterDescription(planned?.parameterOids ?? []));
    wire.send(responses.rowDescription(columns));
  }

  private async execute({ portal: name, maxRows }: Execute): Promise<void> {
    const portal = this.session.portals.get(name);
    if (!portal.plan) {
      this.wire.send(responses.emptyQuery);
      return;
    }
    this.session.admit(portal.plan.statement);
    if (portal.result && portal.columns.length === 0) {
      throw new PgError('object_not_in_prerequisite_state', `portal "${name}" cannot be run`);
    }
    portal.result ??= await this.session.run(portal.plan, portal.values);
    const rows = portal.result.rows.splice(0, maxRows > 0 ? maxRows : Infinity);
    this.sendRows(rows, portal.columns);
    if (maxRows > 0 && rows.length === maxRows) this.wire.send(responses.portalSuspended);
    else this.complete(portal.result.tag, rows);
  }

  private close({ target, name }: Reference): void {
    (target === 'statement' ? this.session.statements : this.session.portals).delete(name);
    this.wire.send(responses.closeComplete);
  }

  private sendRows(rows: Row[], columns: Column[]): void {
    for (const row of rows) {
      // One parameter may be selected many times over.
      if (row.reduce<number>((sum, it) => sum + String(it).length, 0) > this.maxRowBytes) {
        throw new PgError(
          'program_limit_exceeded',
          `a row is limited to ${this.maxRowBytes} bytes`,
        );
      }
      this.wire.send(responses.dataRow(row, columns));
    }
  }

  private complete(tag: string, rows: Row[]): void {
    this.wire.send(responses.commandComplete(tag === 'SELECT' ? `SELECT ${rows.length}` : tag));
  }
}
