import { excerpt, PgError, unsupported } from './pg-error.js';
import { checkClientEncoding } from './text.js';

export const SERVER_VERSION = '17.0 (Rowcast)';

/** Every client is told these as it logs in. */
const REPORTED = {
  application_name: '',
  client_encoding: 'UTF8',
  DateStyle: 'ISO, MDY',
  default_transaction_read_only: 'off',
  in_hot_standby: 'off',
  integer_datetimes: 'on',
  IntervalStyle: 'postgres',
  is_superuser: 'off',
  server_encoding: 'UTF8',
  server_version: SERVER_VERSION,
  standard_conforming_strings: 'on',
  TimeZone: 'UTC',
};

const OTHERS = {
  bytea_output: 'hex',
  client_min_messages: 'notice',
  default_transaction_deferrable: 'off',
  default_transaction_isolation: 'read committed',
  extra_float_digits: '1',
  idle_in_transaction_session_timeout: '0',
  idle_session_timeout: '0',
  lc_messages: 'C',
  lc_monetary: 'C',
  lc_numeric: 'C',
  lc_time: 'C',
  lock_timeout: '0',
  max_identifier_length: '63',
  max_index_keys: '32',
  max_prepared_transactions: '0',
  search_path: '"$user", public',
  server_version_num: '170000',
  statement_timeout: '0',
  transaction_deferrable: 'off',
  transaction_isolation: 'read committed',
  transaction_read_only: 'off',
  transaction_timeout: '0',
};

const ALL: Record<string, string> = { ...REPORTED, ...OTHERS };
const SPELLINGS = new Map(Object.keys(ALL).map((name) => [name.toLowerCase(), name]));

/** Ignoring a change to these would let a client believe that it had given up rights. */
export const IDENTITY_SETTINGS = ['role', 'authorization', 'session', 'session_authorization'];

/** A setting's name as Postgres spells it. */
export function settingNamed(name: string): string {
  const spelling = SPELLINGS.get(name.toLowerCase());
  if (spelling) return spelling;
  throw new PgError('undefined_object', `unrecognized configuration parameter "${excerpt(name)}"`);
}

/** Settings are ignored, which is harmless but for those that change how text is read. */
export function checkSetting(name: string, value: string): void {
  if (IDENTITY_SETTINGS.includes(name)) throw unsupported(`setting ${name}`);
  if (value === 'default') return;
  if (name === 'client_encoding') checkClientEncoding(value);
  if (name === 'standard_conforming_strings' && !/^(on|true|yes|1)$/i.test(value)) {
    throw unsupported('turning standard_conforming_strings off');
  }
}

/** What one connection is told about the server, and about the names that it logged in with. */
export class ServerSettings {
  readonly user: string;
  readonly database: string;
  readonly reported: Record<string, string>;

  constructor(startup: Map<string, string>) {
    this.user = startup.get('user') ?? '';
    this.database = startup.get('database') ?? this.user;
    this.reported = { ...REPORTED, application_name: startup.get('application_name') ?? '' };
  }

  has(name: string): boolean {
    return SPELLINGS.has(name.toLowerCase());
  }

  get(name: string): string {
    const spelling = settingNamed(name);
    return this.reported[spelling] ?? ALL[spelling] ?? '';
  }
}
