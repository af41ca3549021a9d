import fc from 'fast-check';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { PgError, SQLSTATE } from '../../src/transports/pgwire/pg-error.js';
import { parse } from '../../src/transports/pgwire/sql/parser.js';

const RUNS = { seed: 4, numRuns: 2000 };
const read = (sql) => parse(sql, () => undefined);

function outcome(sql) {
  try {
    return read(sql);
  } catch (error) {
    if (error instanceof PgError) return SQLSTATE[error.condition];
    throw error;
  }
}

const text = fc.oneof(
  fc.string({ unit: 'binary' }).map((it) => it.replaceAll('\0', '')),
  fc.string({ unit: fc.constantFrom(...`'"\\;$-/*\nEeux0 é😀`) }),
);
const name = text.filter((it) => it !== '' && Buffer.byteLength(it) <= 63);
const fragment = fc.constantFrom(
  ...`listen unlisten notify select pg_notify( pg_backend_pid() pg_listening_channels() from as null
  begin commit rollback savepoint release to and chain set reset discard all deallocate a 1 1e $1 $
  show with join pg_type cast( + [ ] $$ $a$ ' '' E' U&' " ( ) , ; * . :: text -- /* */ \\ \\u \\ud83d \\x \\377 é 😀`.split(
    /\s+/,
  ),
  ' ',
  ' ',
  '\n',
);

describe('for arbitrary input', () => {
  test.each([
    ['characters', fc.string({ unit: 'binary', maxLength: 80 })],
    ['pieces of SQL', fc.string({ unit: fragment, maxLength: 16 })],
    ['words of SQL', fc.array(fragment).map((it) => it.join(' '))],
  ])('%s give statements or an SQL error, never a crash', (_, input) => {
    const property = fc.property(input, (sql) => {
      const result = outcome(sql);
      if (typeof result === 'string')
        expect(['42601', '22021', '22025', '0A000']).toContain(result);
      else expect(result.length).toBeLessThanOrEqual(sql.split(';').length);
    });
    fc.assert(property, RUNS);
  });

  test('a quoted name and payload come back exactly, however they are quoted and spaced', () => {
    const quoting = fc.constantFrom(
      pg.escapeLiteral,
      (it) => `'${it.replaceAll("'", "''")}'`,
      (it) => `$long_tag$${it}$long_tag$`,
      (it) => `E'${Buffer.from(it).toString('hex').replace(/../g, '\\x$&')}'`,
    );
    const gap = fc.constantFrom(' ', '\r\n\t', "/* ; /* ' */ */", '-- ";\n');
    const notify = fc.tuple(name, text, quoting, gap);
    const property = fc.property(fc.array(notify, { maxLength: 3 }), (notifies) => {
      const sql = notifies.map(([channel, payload, quote, space]) =>
        ['', 'NoTiFy', pg.escapeIdentifier(channel), ',', quote(payload), ''].join(space),
      );
      expect(read(sql.join(';'))).toEqual(
        notifies.map(([channel, payload]) => ({ kind: 'notify', channel, payload })),
      );
    });
    fc.assert(property, RUNS);
  });

  test('a long name is cut to the whole characters that fit in 63 bytes', () => {
    const long = fc.string({ unit: fc.constantFrom(...'aé€😀'), minLength: 64, maxLength: 80 });
    const property = fc.property(long, (channel) => {
      const [{ channel: cut }] = read(`LISTEN ${channel}`);
      const next = [...channel.slice(cut.length)][0];
      expect(channel.startsWith(cut) && cut.isWellFormed()).toBe(true);
      expect(Buffer.byteLength(cut)).toBeLessThanOrEqual(63);
      expect(Buffer.byteLength(cut + next)).toBeGreaterThan(63);
    });
    fc.assert(property, { ...RUNS, numRuns: 200 });
  });
});

test.each([
  ['/*', '42601'],
  ["'", '42601'],
  ['(', 'refused'],
  ['pg_notify(', 'refused'],
  ["''\n", 'select'],
  ['1,', 'refused'],
  ['1 + ', 'refused'],
  ['1::int + (SELECT * FROM ', 'refused'],
])('%j repeated 100,001 times does not overflow the stack', (piece, expected) => {
  const result = outcome(`SELECT ${piece.repeat(100_001)}`);
  expect(typeof result === 'string' ? result : result[0].kind).toBe(expected);
});

test.each([
  'SELECT * FROM users',
  'SELECT 1 FROM users',
  "SELECT pg_notify('a', 'b') WHERE false",
  "SELECT pg_notify('a', 'b' || 'c')",
  'SELECT pg_listening_channels() LIMIT 0',
  'SET ROLE viewer',
  'COMMIT PREPARED x',
  'DROP TABLE rowcast_feed',
])('%s is refused whole, not run in part', (sql) => {
  expect(read(sql)).toMatchObject([{ kind: 'refused', reason: 'unsupported' }]);
});
