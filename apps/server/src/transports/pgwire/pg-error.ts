/** The SQLSTATEs in use, under the condition names that Postgres gives them. */
export const SQLSTATE = {
  active_sql_transaction: '25001',
  admin_shutdown: '57P01',
  cannot_connect_now: '57P03',
  character_not_in_repertoire: '22021',
  configuration_limit_exceeded: '53400',
  duplicate_cursor: '42P03',
  duplicate_prepared_statement: '42P05',
  feature_not_supported: '0A000',
  in_failed_sql_transaction: '25P02',
  indeterminate_datatype: '42P18',
  insufficient_privilege: '42501',
  insufficient_resources: '53000',
  internal_error: 'XX000',
  invalid_authorization_specification: '28000',
  invalid_binary_representation: '22P03',
  invalid_cursor_name: '34000',
  invalid_escape_sequence: '22025',
  invalid_parameter_value: '22023',
  invalid_password: '28P01',
  invalid_savepoint_specification: '3B001',
  invalid_sql_statement_name: '26000',
  invalid_text_representation: '22P02',
  name_too_long: '42622',
  no_active_sql_transaction: '25P01',
  numeric_value_out_of_range: '22003',
  object_not_in_prerequisite_state: '55000',
  program_limit_exceeded: '54000',
  protocol_violation: '08P01',
  syntax_error: '42601',
  undefined_function: '42883',
  undefined_object: '42704',
  undefined_parameter: '42P02',
} as const;

export type Condition = keyof typeof SQLSTATE;

/** An error that the client is told of. Unless it is fatal, the connection goes on. */
export class PgError extends Error {
  constructor(
    readonly condition: Condition,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export class FatalPgError extends PgError {}

export type Notice = (severity: 'NOTICE' | 'WARNING', condition: Condition, text: string) => void;

export function unsupported(what: string): PgError {
  return new PgError(
    'feature_not_supported',
    `${what} is not supported`,
    'Rowcast speaks LISTEN, UNLISTEN, NOTIFY, SELECT pg_notify(channel, payload) and transactions.',
  );
}

/** The start of a client's text, short enough for a message. */
export function excerpt(text: string): string {
  return text.length > 64 ? `${text.slice(0, 64).toWellFormed()}...` : text;
}
