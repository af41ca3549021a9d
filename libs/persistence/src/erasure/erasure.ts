import sql, { type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { Engine } from '../engine.js';

/** A deletion that is under way: a row of rowcast_erasures. */
export interface Erasure {
  id: string;
  org: string;
  kind: 'notification' | 'channel' | 'destination' | 'org';
  /** The id of a notification or destination, the channel's name or the org's slug. */
  target: string;
  /** Its rows in the feed have ids in (since, through]. Later ones belong to a successor. */
  since: number;
  through: number;
  /** The index of its current stage, and how far that has got. */
  stage: number;
  progress: number;
}

/** One short transaction. Gives the stage's new progress, or null when the stage is done. */
export type Step = (tx: Connection, engine: Engine) => Promise<number | null>;

/** Finds the next step of a deletion. Searching is done here, where it holds no lock. */
export type Stage = (db: Connection, erasure: Erasure) => Step | Promise<Step>;

/** Whether the channel or org of this name is still being deleted. */
export const isBeingErased = (org: string, kind: Erasure['kind'], target: string | Sql): Sql => sql`
  EXISTS (SELECT 1 FROM rowcast_erasures e WHERE e.org = ${org} AND e.kind = ${kind} AND e.target = ${target})`;
