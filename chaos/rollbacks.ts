import { setTimeout as sleep } from 'node:timers/promises';
import { withOutsider } from './database.js';
import type { Fault } from './faults.js';
import type { Publish } from './history.js';
import { CHANNELS } from './stage.js';

const TRANSACTIONS = 20;

/** What is rolled back is not recorded as a publish, so the checker calls any trace of it invented. */
export const rollBack: Fault = ({ database, history }, dice) =>
  withOutsider(database, async (db) => {
    for (let count = 0; count < TRANSACTIONS; count++) {
      const end = count % 2 === 0 ? 'ROLLBACK' : 'COMMIT';
      const [key, channel] = [`${end}-${crypto.randomUUID()}`, dice.pick(CHANNELS)];
      const publish: Publish = { key, channel, sentAt: performance.now(), ackedAt: null };
      if (end === 'COMMIT') history.publishes.push(publish);
      await db.query(database.server ? 'BEGIN' : 'BEGIN IMMEDIATE');
      await db.query('INSERT INTO rowcast_publish (channel, title) VALUES (?, ?)', channel, key);
      await sleep(dice.between(0, 30));
      await db.query(end);
      publish.ackedAt = performance.now();
    }
  });
