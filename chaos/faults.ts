import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { withOutsider } from './database.js';
import type { Dice } from './dice.js';
import { greedyTenant } from './greedy-tenant.js';
import { removeFiles, replaceFile } from './lost-files.js';
import { killAndRestart, refusalsOf } from './replica.js';
import { rollBack } from './rollbacks.js';
import type { Stage } from './stage.js';
import { until } from './until.js';
import { hangReceiver } from './webhooks.js';

/** Does its harm and undoes it. */
export type Fault = (stage: Stage, dice: Dice) => Promise<unknown>;

/** A fault that no publisher notices has tested nothing, so it lasts until one has. */
async function untilItBites(
  { replicas }: Stage,
  dice: Dice,
  before = refusalsOf(replicas),
): Promise<void> {
  await until('a publish to be refused', () => refusalsOf(replicas) > before);
  await sleep(dice.between(200, 1000));
}

const kill: Fault = ({ replicas }, dice) =>
  killAndRestart(dice.shuffle(replicas).slice(0, dice.between(1, replicas.length)));

/** The longest outlasts Postgres's patience with a replica that froze holding the write lock. */
const pause: Fault = async ({ replicas }, dice) => {
  const victim = dice.pick(replicas);
  victim.signal('SIGSTOP');
  await sleep(dice.pick([1000, 3000, 3000, 6000]));
  victim.signal('SIGCONT');
};

const holdLock: Fault = (stage, dice) =>
  withOutsider(stage.database, async (db) => {
    await db.takeWriteLock();
    await untilItBites(stage, dice);
  });

const fillDisk: Fault = async (stage, dice) => {
  const before = refusalsOf(stage.replicas);
  const freeDisk = await stage.database.fillDisk(stage.replicas, dice);
  await untilItBites(stage, dice, before).finally(freeDisk);
};

const restart: Fault = async (stage, dice) =>
  stage.database.server?.restart(() => untilItBites(stage, dice));

/** How often to go on trying while no connection has been found. */
const EXTRA_CUTS = 100;

const cut =
  (sessions: string): Fault =>
  (stage, dice) =>
    withOutsider(stage.database, async (db) => {
      let ended = 0;
      const times = dice.between(2, 4);
      for (let done = 0; done < times + (ended === 0 ? EXTRA_CUTS : 0); done++) {
        const found = await db.query(`
          SELECT pg_terminate_backend(pid) FROM pg_stat_activity
          WHERE application_name = 'rowcast' AND ${sessions}`);
        ended += found.length;
        await sleep(dice.between(100, 500));
      }
      if (ended === 0) throw new Error('there was no connection to cut');
    });

export const CAN_FILL_DISK = spawnSync('prlimit', ['--version']).status === 0;

export function faultsFor({ database }: Stage): Record<string, Fault> {
  const path = database.env.DATABASE_PATH;
  return {
    'killed replicas': kill,
    'paused replica': pause,
    'held write lock': holdLock,
    'greedy tenant': greedyTenant,
    'hanging receiver': hangReceiver,
    rollbacks: rollBack,
    ...(path && {
      'removed files': (stage, dice) =>
        removeFiles(stage, path, dice.pick([[''], ['', '-wal', '-shm', '-hint']])),
      'replaced file': (stage) => replaceFile(stage, path),
    }),
    ...(CAN_FILL_DISK && { 'full disk': fillDisk }),
    ...(database.server && {
      'Postgres restart': restart,
      // After its LISTEN, a listener sends only empty statements.
      'cut listeners': cut(`query_start IS NOT NULL AND (query LIKE 'LISTEN%' OR query = '')`),
      'cut connections': cut('true'),
    }),
  };
}
