/** Text that is written in the query, or is the n-th bound parameter, counted from 1. */
export type Text = { literal: string | null } | { parameter: number };

export type Expression =
  | { kind: 'text'; value: Text }
  | { kind: 'integer'; value: number }
  | { kind: 'pg_backend_pid' }
  | { kind: 'pg_notify'; channel: Text; payload: Text };

export interface Target {
  name: string;
  expression: Expression;
}

export type Statement =
  | { kind: 'listen'; channel: string }
  /** A null channel stands for `*`. */
  | { kind: 'unlisten'; channel: string | null }
  | { kind: 'notify'; channel: string; payload: string }
  | { kind: 'select'; targets: Target[] }
  | { kind: 'listening_channels'; column: string }
  | { kind: 'begin'; tag: 'BEGIN' | 'START TRANSACTION' }
  | { kind: 'commit' | 'rollback'; chain: boolean }
  | { kind: 'savepoint' | 'release' | 'rollback_to'; name: string }
  | { kind: 'set'; name: string; value: string }
  | { kind: 'reset' }
  | { kind: 'discard_all' }
  /** A null name stands for ALL. */
  | { kind: 'deallocate'; name: string | null }
  /** Fails only when its turn comes, so that a COMMIT before it in the same query stands. */
  | { kind: 'refused'; reason: 'unsupported' | 'signature'; text: string };

/** The numbers of the parameters that a statement reads. */
export function parametersOf(statement: Statement): number[] {
  if (statement.kind !== 'select') return [];
  return statement.targets
    .flatMap(({ expression }) => {
      if (expression.kind === 'pg_notify') return [expression.channel, expression.payload];
      return expression.kind === 'text' ? [expression.value] : [];
    })
    .flatMap((text) => ('parameter' in text ? [text.parameter] : []));
}
