// An address that its user typed at registration may be anybody's.
import sql from 'sql-template-tag';
import { conflict, HOUR_MS, rateLimited, type Reader, type User } from '#domain';
import type { Connection } from '../connection.js';
import { addToOutbox } from '../outbox/add.js';
import { findPerson, ofUser } from './people.js';

const MAX_MAILS = 5;
const PAUSE_MS = 60_000;
/** Anyone can register, so the bound for each user is not enough. */
const MAX_USERS_PER_HOUR = 100;

export async function requireConfirmation(tx: Connection, { org, id, email }: User): Promise<void> {
  await tx.query(sql`
    INSERT INTO rowcast_unconfirmed (org, user_id, address) VALUES (${org}, ${id}, ${email})`);
}

export async function requestConfirmation(
  tx: Connection,
  user: Reader,
  now: number,
): Promise<void> {
  const [row] = await tx.query<{ mails: number; at: number; mailedUsers: number }>(sql`
    SELECT mails, mailed_at AS at, (
      SELECT count(*) FROM rowcast_unconfirmed WHERE org = ${user.org} AND mailed_at > ${now - HOUR_MS}
    ) AS "mailedUsers"
    FROM rowcast_unconfirmed WHERE ${ofUser(user)}`);
  if (!row || (await findPerson(tx, user))?.isConfirmed)
    throw conflict('Your address needs no confirmation.');
  if (row.mails >= MAX_MAILS) {
    throw conflict(`${MAX_MAILS} confirmation mails were sent already. The link in each works.`);
  }
  if (now < row.at + PAUSE_MS) {
    const seconds = Math.ceil((row.at + PAUSE_MS - now) / 1000);
    throw rateLimited('A confirmation mail was asked for less than a minute ago.', seconds);
  }
  if (row.mailedUsers >= MAX_USERS_PER_HOUR) {
    throw rateLimited('Too many people asked for a confirmation mail in the last hour.', 600);
  }
  await tx.query(sql`
    UPDATE rowcast_unconfirmed SET mails = mails + 1, mailed_at = ${now} WHERE ${ofUser(user)}`);
  await addToOutbox(tx, { org: user.org, kind: 'confirmation', userId: user.id, dueAt: now });
}
