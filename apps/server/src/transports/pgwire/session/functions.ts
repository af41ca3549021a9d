import type { TypeName, Value } from '../protocol/types.js';
import { checkSetting, SERVER_VERSION, type ServerSettings } from '../server-settings.js';

/** What a query may know and do. */
export interface Scope {
  pid: number;
  settings: ServerSettings;
  listening(): string[];
  notify(channel: string, payload: string): Promise<void>;
}

interface SqlFunction {
  takes: TypeName[];
  /** How many of those must be given, if not all. */
  needs?: number;
  returns: TypeName;
  run(scope: Scope, values: Value[]): Value | Promise<Value>;
}

const fact = (returns: TypeName, run: (scope: Scope) => string): SqlFunction => ({
  takes: [],
  returns,
  run,
});

const user = fact('name', ({ settings }) => settings.user);
const database = fact('name', ({ settings }) => settings.database);
const now = fact('timestamptz', () =>
  new Date().toISOString().replace('T', ' ').replace('Z', '+00'),
);

export const FUNCTIONS = new Map<string, SqlFunction>(
  Object.entries({
    pg_notify: {
      takes: ['text', 'text'],
      returns: 'void',
      run: (scope, [channel, payload]) => scope.notify(channel ?? '', payload ?? '').then(() => ''),
    },
    current_setting: {
      takes: ['text', 'bool'],
      needs: 1,
      returns: 'text',
      run: ({ settings }, [name, mayBeMissing]) =>
        typeof name !== 'string' || (mayBeMissing === 't' && !settings.has(name))
          ? null
          : settings.get(name),
    },
    set_config: {
      takes: ['text', 'text', 'bool'],
      returns: 'text',
      run(_, [name, value = null]) {
        checkSetting(name?.toLowerCase() ?? '', value ?? 'default');
        return value;
      },
    },
    pg_backend_pid: fact('int4', ({ pid }) => String(pid)),
    // No lock can be taken here, so none is held.
    pg_advisory_unlock_all: fact('void', () => ''),
    pg_is_in_recovery: fact('bool', () => 'f'),
    pg_client_encoding: fact('name', () => 'UTF8'),
    version: fact('text', () => `PostgreSQL ${SERVER_VERSION}`),
    current_schema: fact('name', () => 'public'),
    current_database: database,
    current_catalog: database,
    current_user: user,
    current_role: user,
    session_user: user,
    user,
    now,
    current_timestamp: now,
  } satisfies Record<string, SqlFunction>),
);
