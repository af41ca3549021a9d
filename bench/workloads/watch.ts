import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { CHANNEL, numberedInSql } from '../load/message.js';
import { startFlushingPostgres } from '../servers/postgres.js';
import { Hub, runCommand } from '../servers/hub.js';
import type { Figures, Measure, Row, Workload } from './workload.js';
import type { Stage } from './stage.js';

const WRITERS = 16;
const ROWS_PER_WRITER = 1000;

const tableOf = (name: string): string => `
  CREATE TABLE ${name} (id integer PRIMARY KEY, state text, note text);
  INSERT INTO ${name} SELECT id, 'open' FROM generate_series(0, ${WRITERS * ROWS_PER_WRITER - 1}) id;
  CREATE SEQUENCE ${name}_changes;`;

const SCHEMA = `${tableOf('watched')} ${tableOf('notifying')}
  CREATE FUNCTION notify() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN PERFORM pg_notify('changes', row_to_json(NEW)::text); RETURN NULL; END $$;
  CREATE TRIGGER notify AFTER UPDATE ON notifying FOR EACH ROW EXECUTE FUNCTION notify()`;

/** Each writer keeps to its own rows, so no update is evaluated twice and every number is sent. */
const scriptFor = (table: string): string => String.raw`
\set id :client_id * ${ROWS_PER_WRITER} + random(0, ${ROWS_PER_WRITER - 1})
UPDATE ${table} SET note = ${numberedInSql(`nextval('${table}_changes')`)} WHERE id = :id;`;

/** Gives the number of commits. */
async function pgbench(stage: Stage, url: string, table: string, seconds: number): Promise<number> {
  const script = join(stage.sandbox.folder, `${table}.sql`);
  await writeFile(script, scriptFor(table));
  const flags = [`--client=${WRITERS}`, `--time=${Math.ceil(seconds)}`, `--file=${script}`];
  const { stdout } = await promisify(execFile)('pgbench', [
    '--no-vacuum',
    '--protocol=prepared',
    ...flags,
    url,
  ]);
  return Number(/actually processed: (\d+)/.exec(stdout)?.[1]);
}

async function prepare(stage: Stage, flushMs: number): Promise<Measure> {
  const { sandbox, settings } = stage;
  const slowFlush = { commit_delay: String(flushMs * 1000), commit_siblings: '0' };
  const databaseUrl = await startFlushingPostgres(sandbox, slowFlush);
  const listener = new pg.Client(databaseUrl);
  await listener.connect();
  sandbox.defer(() => listener.end());
  await listener.query(`${SCHEMA}; LISTEN changes`);

  const options = { sandbox, replicas: 1 as const, ...settings, databaseUrl };
  const hub = await Hub.start(options);
  runCommand(options, 'watch', 'watched', '--channel', CHANNEL);
  const audience = stage.audience();
  await audience.join(await hub.subscriptions(1));

  let sent = 0;
  const measure = async (seconds: number): Promise<Figures> => {
    const start = performance.now();
    const notified = await pgbench(stage, databaseUrl, 'notifying', seconds);
    const notifyRate = (1000 * notified) / (performance.now() - start);
    const before = sent;
    const timing = await stage.time(async () => {
      const commits = await pgbench(stage, databaseUrl, 'watched', seconds);
      while (sent < before + commits) audience.expect(++sent);
      await audience.verify();
    });
    const rate = (sent - before) / timing.seconds;
    return { rate, notifyRate, ratio: rate / notifyRate, ...timing };
  };
  await measure(settings.warmUp);
  return () => measure(settings.seconds);
}

function watching(name: string, disk: string, flushMs: number): Workload {
  const label = `${WRITERS} writers on Postgres, ${disk}`;
  const rows: Row[] = [
    { label: `${label}, watched commits`, figure: 'rate', unit: '/s' },
    { label: `${label}, over a \`pg_notify\` trigger`, figure: 'ratio', unit: '×' },
  ];
  return {
    name,
    servers: ['rowcast'],
    program: 'pgbench',
    rows,
    prepare: (stage) => prepare(stage, flushMs),
  };
}

export const watch = watching('watch', 'local disk', 0);
export const watchSlowFlush = watching('watch-2ms', '2 ms flush', 2);
