// The parameters of a connection string that are not simply left to the driver.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export interface DatabaseUrl {
  /** Connection strings for the driver. A later one is for a server that refuses the earlier's TLS. */
  attempts: string[];
  /** Taken out of `options`, which a pooler refuses or ignores. */
  searchPath: string | null;
  /** The user's word that a pooler gives each client a session of its own. */
  keepsSession: boolean;
}

type Changes = Record<string, string | null>;

const SEARCH_PATH_OPTION = /(?<=^|\s)(?:-c\s*|--)search[_-]path=((?:\\.|[^\s\\])*)/g;

/** What libpq tries for each mode. The driver itself never tries twice. */
const SSL_ATTEMPTS = new Map([
  ['disable', ['disable']],
  ['allow', ['disable', 'require']],
  ['prefer', ['require', 'disable']],
  ['require', ['require']],
  ['verify-ca', ['verify-ca']],
  ['verify-full', ['verify-full']],
]);

function libpqAttempts(given: URLSearchParams): Changes[] {
  const usualRoot = join(homedir(), '.postgresql', 'root.crt');
  const root =
    given.get('sslrootcert') ??
    process.env.PGSSLROOTCERT ??
    (existsSync(usualRoot) ? usualRoot : null);
  const isSystem = root === 'system';
  // These alone have always meant a checked certificate, and must not fall back to no TLS.
  const impliesTls = ['ssl', 'sslrootcert', 'sslcert'].some((name) => given.has(name));
  if (impliesTls && !isSystem && !given.has('sslmode')) return [{}];
  const mode =
    given.get('sslmode') ?? process.env.PGSSLMODE ?? (isSystem ? 'verify-full' : 'prefer');
  const modes = SSL_ATTEMPTS.get(mode);
  if (!modes) {
    throw new Error(`sslmode must be one of: ${[...SSL_ATTEMPTS.keys()].join(', ')}.`);
  }
  if (isSystem && mode !== 'verify-full') {
    throw new Error('sslrootcert=system needs sslmode=verify-full.');
  }
  if (given.get('host')?.startsWith('/')) return [{ sslmode: 'disable' }];
  return modes.map((sslmode) => ({ sslmode, sslrootcert: isSystem ? null : root }));
}

/** Edits the text, since the driver takes strings that `URL` does not, such as one with no host. */
export function readUrl(url: string): DatabaseUrl {
  const [, address = '', query = ''] = /^([^?]*)\??([^#]*)/.exec(url) ?? [];
  const given = new URLSearchParams(query);
  const options = given.get('options') ?? '';
  const path = [...options.matchAll(SEARCH_PATH_OPTION)].at(-1)?.[1];
  const otherOptions = options.replace(SEARCH_PATH_OPTION, '').trim() || null;
  const tls = given.get('uselibpqcompat') === 'true' ? libpqAttempts(given) : [{}];
  const withChanges = (changes: Changes): string => {
    const kept = query
      .split('&')
      .filter((pair) => !Object.hasOwn(changes, pair.split('=')[0] ?? ''));
    const added = Object.entries(changes).map(
      ([name, value]) => value && `${name}=${encodeURIComponent(value)}`,
    );
    return `${address}?${[...kept, ...added].filter(Boolean).join('&')}`;
  };
  return {
    attempts: tls.map((changes) =>
      withChanges(path === undefined ? changes : { ...changes, options: otherOptions }),
    ),
    searchPath: path?.replace(/\\(.)/g, '$1') ?? null,
    keepsSession: given.get('pool_mode') === 'session',
  };
}
