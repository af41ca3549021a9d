import type { TypeName, Value } from '../protocol/types.js';

export const MAX_COLUMNS = 1664;

/** The columns of pg_type that are served. */
export const TYPE_FIELDS = ['oid', 'typname', 'typtype', 'typelem'] as const;
export type TypeField = (typeof TYPE_FIELDS)[number];

export type Expression =
  /** A string or a NULL has no type of its own. */
  | { kind: 'constant'; type?: TypeName; value: Value }
  /** Counted from 1. */
  | { kind: 'parameter'; number: number }
  | { kind: 'cast'; type: TypeName; length?: number; operands: [Expression] }
  | { kind: 'sum'; operands: [Expression, Expression] }
  | { kind: 'call'; name: string; operands: Expression[] };

export interface Target {
  name: string;
  expression: Expression;
}

export interface CatalogColumn {
  name: string;
  /** For an aggregate, which has a value even so. */
  ofNothing?: { type: TypeName; value: Value };
}

type Query =
  | { kind: 'select'; targets: Target[] }
  | { kind: 'listening_channels'; column: string }
  | { kind: 'show'; name: string }
  | {
      kind: 'type_lookup';
      columns: { name: string; field: TypeField }[];
      key: TypeField;
      value: Expression;
    }
  /** Any other read of the system catalogs. It finds nothing. */
  | { kind: 'catalog'; columns: CatalogColumn[]; hasRow: boolean; parameters: number[] };

export type Command =
  | { kind: 'listen'; channel: string }
  /** A null channel stands for `*`. */
  | { kind: 'unlisten'; channel: string | null }
  | { kind: 'notify'; channel: string; payload: string }
  | { kind: 'begin'; tag: 'BEGIN' | 'START TRANSACTION' }
  | { kind: 'commit' | 'rollback'; chain: boolean }
  | { kind: 'savepoint' | 'release' | 'rollback_to'; name: string }
  | { kind: 'set'; name: string; value: string }
  /** It clears what this server never has. */
  | { kind: 'no_op'; tag: string }
  | { kind: 'close_all' }
  | { kind: 'discard_all' }
  /** A null name stands for ALL. */
  | { kind: 'deallocate'; name: string | null };

export type Statement =
  | Query
  | Command
  /** Fails only when its turn comes, so that a COMMIT before it in the same query stands. */
  | { kind: 'refused'; reason: 'unsupported'; text: string };
