// A scheduled notification is an outbox row, whose payload holds it.
import sql, { type Sql } from 'sql-template-tag';
import { type Notification, SCHEDULED_KIND, type Sighting } from '#domain';
import type { Connection } from '../connection.js';
import { unindexed } from '../notifications/audience.js';
import { laneName } from '../outbox/add.js';

export interface Scheduled {
  /** A token can have fewer rights than its account, and what it schedules never gains the rest. */
  asAdmin: boolean;
  notification: Notification;
}

export const payloadOf = (document: string, asAdmin: boolean): string =>
  `{"asAdmin":${String(asAdmin)},"notification":${document}}`;

export const scheduledOf = ({ payload }: { payload: string }): Scheduled =>
  JSON.parse(payload) as Scheduled;

export const waitingIn = (org: string): Sql =>
  sql`rowcast_outbox WHERE lane = ${laneName({ org, kind: SCHEDULED_KIND })} AND status = 'pending'`;

/** Removes one that has not been published, and which therefore has nobody in its audience. */
export async function takeScheduled(
  tx: Connection,
  org: string,
  id: string,
): Promise<Sighting | null> {
  const [row] = await tx.query<{ payload: string }>(sql`
    DELETE FROM rowcast_outbox
    WHERE notification_id = ${id} AND ${unindexed(sql`org = ${org} AND kind = ${SCHEDULED_KIND}`)}
    RETURNING payload`);
  return row ? { notification: scheduledOf(row).notification, inAudience: false } : null;
}
