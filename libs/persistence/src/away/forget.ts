import sql from 'sql-template-tag';
import { OUTBOX_STATUSES, type Reader, SCHEDULED_KIND } from '#domain';
import type { Connection } from '../connection.js';
import { updateEnrolment } from './choices.js';
import { ofUser } from './people.js';

export async function dropSubscriptions(tx: Connection, user: Reader): Promise<void> {
  await tx.query(sql`DELETE FROM rowcast_push_subscriptions WHERE ${ofUser(user)}`);
}

/** Removes all by which a deleted user could be reached, and what is waiting for them. */
export async function forgetPerson(tx: Connection, user: Reader): Promise<void> {
  await dropSubscriptions(tx, user);
  for (const table of [sql`rowcast_unconfirmed`, sql`rowcast_mailed`])
    await tx.query(sql`DELETE FROM ${table} WHERE ${ofUser(user)}`);
  // What they scheduled fails when it is due, where admins can see it.
  const toThem = sql`${ofUser(user)} AND kind <> ${SCHEDULED_KIND}`;
  for (const status of OUTBOX_STATUSES)
    await tx.query(sql`DELETE FROM rowcast_outbox WHERE ${toThem} AND status = ${status}`);
  const gone = await tx.query(sql`DELETE FROM rowcast_away WHERE ${ofUser(user)} RETURNING org`);
  if (gone.length > 0) await updateEnrolment(tx, user.org);
}
