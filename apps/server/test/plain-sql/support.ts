import { spawnSync } from 'node:child_process';
import { Storage } from '#persistence';
import type { Outsider } from '#testing/database';
import type { Hub, Org } from '#testing/hub';

export function insert(db: Outsider, view: string, row: Record<string, unknown>) {
  const columns = Object.keys(row);
  const marks = columns.map(() => '?');
  return db.query(`INSERT INTO ${view} (${columns}) VALUES (${marks})`, ...Object.values(row));
}

/** A fresh org, its admin listening to everything, and another program's connection. */
export async function setUp(hub: Hub) {
  const org: Org = await hub.org();
  const socket = await org.admin.socket({ channel: '*' });
  const db = hub.database.connect();
  let read = 0;
  return {
    org,
    socket,
    db,
    notify: (row: object, through = db) =>
      insert(through, 'rowcast_notify', { org: org.slug, channel: 'orders', ...row }),
    publish: (row: object, through = db) =>
      insert(through, 'rowcast_publish', { org: org.slug, ...row }),
    watch: (table: string, more = {}) =>
      withWatches(hub, (it) => it.add({ org: org.slug, channel: 'rows', table, ...more })),

    /** The payloads and titles committed since the last call. Nothing older can still be on its way. */
    async heard() {
      const last = await org.admin.publish({ channel: 'marker' });
      const end = socket.frames.indexOf(await socket.hears(last));
      const frames = socket.frames.slice(read, end);
      read = end + 1;
      return frames.flatMap((frame) => frame.payload ?? frame.data?.title ?? []);
    },
  };
}

/** What `rowcast watch` and `unwatch` do, without the time that a process takes to start. */
export async function withWatches<T>(hub: Hub, work: (watches: Storage['watches']) => Promise<T>) {
  const storage = await Storage.open(hub.database.options);
  return work(storage.watches).finally(() => storage.close());
}

/** Runs a `rowcast` command to its end. */
export async function command(hub: Hub, ...args: string[]) {
  const rowcast = hub.run(args);
  return { code: await rowcast.exited, output: rowcast.output };
}

/** Those of these programs that this machine has. CI must have them all. */
export function installed(...programs: string[]) {
  return programs.filter((program) => {
    if (spawnSync(program, ['--version']).status === 0) return true;
    if (process.env.CI) throw new Error(`CI needs ${program}.`);
    console.warn(`${program} is not installed, so plain SQL is not tested with it.`);
    return false;
  });
}
