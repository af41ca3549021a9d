// Random scripts for the differential test. They keep to what both servers claim to do alike.
import fc from 'fast-check';
import { serialize } from 'pg-protocol';

export const CONNECTIONS = 3;

const pick = (...choices) => fc.constantFrom(...choices);
const weighted = (...entries) =>
  fc.oneof(...entries.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const sql = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

const LONGEST = 'n'.repeat(63);
const identifier = weighted(
  [12, pick('a', 'A', '"a"', 'b', 'c')],
  [2, pick('"dock 4"', '"x""y"', 'été', '"order"', 'listen')],
  [1, pick(LONGEST, `${LONGEST}_cut`, `"${'é'.repeat(32)}"`)],
);
const channel = weighted(
  [14, pick('a', 'b', 'c')],
  [2, pick('dock 4', 'x"y', 'été', 'order', LONGEST, 'é'.repeat(31))],
  [1, pick('', null, `${LONGEST}n`, 'é'.repeat(32))],
);
const payload = weighted(
  [14, pick('', '1', '2', '3')],
  [4, fc.string({ unit: pick('x', "'", '\\', ';', '$', '--', '/*', '\n', ' ', 'é', '😀') })],
  [1, pick('p'.repeat(7999), 'p'.repeat(8000), `p${'é'.repeat(3999)}`, 'é'.repeat(4000))],
);

const quote = (text) => (text === null ? 'NULL' : `'${text.replaceAll("'", "''")}'`);
const literal = weighted(
  [8, payload.map(quote)],
  [1, payload.map((text) => `E${quote(text.replaceAll('\\', '\\\\'))}`)],
  [1, payload.map((text) => `$tag$${text}$tag$`)],
  [1, pick(String.raw`E'\303\251\x41\u00e9\ud83d\ude00\n\q'`, "'one' -- joined\n 'two'")],
);
const savepoint = pick('s', 's', 't');

const working = weighted(
  [10, sql`LISTEN ${identifier}`],
  [3, sql`UNLISTEN ${identifier}`],
  [1, pick('UNLISTEN *')],
  [3, sql`notify ${identifier}`],
  [14, sql`NOTIFY ${identifier}, ${literal}`],
  [7, sql`SELECT pg_notify(${channel.map(quote)}, ${literal})`],
  [1, sql`SELECT pg_catalog.pg_notify('a', NULL) AS x, pg_notify('b'::text, ${literal})`],
  [2, pick('SELECT pg_listening_channels()', 'SELECT * FROM pg_listening_channels() c')],
  [1, pick('SELECT 1', "SELECT 'x' AS y, NULL, 2::text", 'SET extra_float_digits = 3')],
  [1, sql`SELECT * FROM pg_notify(${channel.map(quote)}, 42::text)`],
  [
    2,
    pick(
      ...['SHOW standard_conforming_strings', 'show datestyle', 'SHOW nothing', 'CLOSE ALL'],
      ...['SELECT pg_advisory_unlock_all()', 'DISCARD TEMP', 'SET SESSION AUTHORIZATION DEFAULT'],
      "SELECT 1 + 1, -3000000000, true, true::text, ' 7'::smallint, CAST('é😀x' AS VARCHAR(2))",
      "SELECT current_schema, pg_is_in_recovery()::text, current_setting('no.such', true)",
      "SELECT oid, t.typtype AS kind, typelem FROM pg_catalog.pg_type t WHERE typname = 'int8'",
      "SELECT count(*) FROM pg_extension WHERE extname = 'none'",
      "SELECT EXISTS (SELECT 1 FROM pg_type WHERE typname = 'hstore')",
      ...["SELECT 'x'::int", "SELECT 'maybe'::boolean"],
    ),
  ],
);
const control = weighted(
  [7, pick('BEGIN', 'BEGIN', 'START TRANSACTION', 'BEGIN WORK ISOLATION LEVEL READ COMMITTED')],
  [9, pick('COMMIT', 'COMMIT', 'COMMIT', 'END', 'COMMIT AND CHAIN', 'COMMIT WORK AND NO CHAIN')],
  [3, pick('ROLLBACK', 'ROLLBACK', 'ABORT', 'ROLLBACK AND CHAIN')],
  [1, sql`${pick('SAVEPOINT', 'RELEASE', 'ROLLBACK TO')} ${savepoint}`],
);
const faulty = pick(
  ...['LISTEN', "LISTEN 'a'", 'LISTEN order', 'LISTEN a b', 'LISTEN ""', 'LISTEN dock-4'],
  ...['NOTIFY a, 1', 'NOTIFY a, $1', 'NOTIFY a.b', "NOTIFY a, 'x' 'y'", 'BEGIN NOW', 'COMMIT 1'],
  ...["SELECT pg_notify('a')", "SELECT pg_notify('a', 1)", 'SELECT $0', 'DEALLOCATE missing'],
  ...[
    String.raw`NOTIFY a, E'\xff'`,
    String.raw`NOTIFY a, E'\u00'`,
    String.raw`NOTIFY a, E'\ud83d'`,
  ],
);
const statement = weighted(
  [40, working],
  [14, control],
  [2, faulty],
  [1, pick('', '/* a /* nested */ comment */', 'DISCARD ALL', 'DEALLOCATE ALL', 'RESET ALL')],
);

/** A request is a list of [message, options] pairs, of which only the last awaits a reply. */
const simple = (text) => [['query', text]];
const run = (text, values = [], bind = {}) => [
  ['parse', { text }],
  ['bind', { values, ...bind }],
  ['describe', { type: 'P' }],
  ['execute', {}],
];
const bound = fc
  .tuple(channel, fc.option(payload, { freq: 10 }), fc.boolean())
  .map(([name, text, binary]) => run('SELECT pg_notify($1, $2::text)', [name, text], { binary }));

const name = pick('', 'p', 'p');
const extendedMessage = fc.oneof(
  fc.tuple(
    pick('parse'),
    fc.record({ name, text: fc.oneof(working, pick('SELECT $1', 'SELECT $2')) }),
  ),
  fc.tuple(pick('bind'), fc.record({ statement: name, portal: name, values: pick([], [], ['v']) })),
  fc.tuple(pick('execute'), fc.record({ portal: name, rows: pick(0, 1) })),
  fc.tuple(pick('describe', 'describe', 'close'), fc.record({ type: pick('S', 'P'), name })),
);
const fetchedInParts = working.map((text) => [
  ['parse', { text }],
  ['bind', {}],
  ['execute', { rows: 1 }],
  ['execute', { rows: 1 }],
]);
const extended = weighted(
  [4, bound],
  [4, statement.filter((it) => it !== 'DISCARD ALL').map((text) => run(text))],
  [2, fc.array(extendedMessage, { minLength: 1, maxLength: 3 })],
  [1, fetchedInParts],
);

const request = weighted(
  [10, statement.map(simple)],
  [4, fc.array(statement, { minLength: 2, maxLength: 5 }).map((it) => simple(it.join(';')))],
  [5, fc.array(extended, { minLength: 1, maxLength: 3 }).map((it) => [...it.flat(), ['sync']])],
);

// Chance alone seldom reaches a savepoint that exists, in a block that goes on to commit.
const inBlock = weighted(
  [10, working],
  [3, sql`SAVEPOINT ${savepoint}`],
  [3, sql`ROLLBACK ${pick('TO', 'WORK TO SAVEPOINT')} ${savepoint}`],
  [1, sql`RELEASE ${pick('', 'SAVEPOINT')} ${savepoint}`],
  [1, faulty.map((it) => [it, 'ROLLBACK TO s'])],
);
const block = fc
  .array(inBlock, { minLength: 2, maxLength: 8 })
  .map((body) => ['BEGIN; SAVEPOINT t; SAVEPOINT s', ...body.flat(), 'COMMIT'].map(simple));

const opening = pick(
  'LISTEN a',
  'LISTEN a; LISTEN b',
  'LISTEN c; LISTEN a; LISTEN été',
  'SELECT 1',
);
const episode = weighted([8, request.map((it) => [it])], [1, block]);
const oneConnection = fc
  .tuple(opening, fc.array(episode, { minLength: 8, maxLength: 10 }))
  .map(([first, episodes]) => [simple(first), ...episodes.flat(), simple('COMMIT')]);

/** Steps of the form { connection, request }: each connection's requests, interleaved. */
export const script = fc
  .tuple(
    fc.array(oneConnection, { minLength: CONNECTIONS, maxLength: CONNECTIONS }),
    fc.infiniteStream(fc.nat(CONNECTIONS - 1)),
  )
  .map(([queues, turns]) => {
    const steps = [];
    while (queues.some((it) => it.length > 0)) {
      const connection = turns.next().value;
      const request = queues[connection].shift();
      if (request) steps.push({ connection, request });
    }
    return steps;
  });

export function encode(request) {
  return request.map(([message, options]) => serialize[message](options));
}
