// Beside its choices, a row of rowcast_away has a `since` for each medium: the feed id after which
// the medium is on, NEVER if it is off, or NULL if the choices do not say. So turning one on sends
// nothing that was committed before, however far behind the planner is.
import sql, { raw, type Sql } from 'sql-template-tag';
import { type AwayChoices, type Medium, PEOPLE_RULE, type Reader } from '#domain';
import type { Connection } from '../connection.js';
import { enrol } from '../outbox/plan-store.js';
import { DEFAULTS, ofUser } from './people.js';

const NEVER = raw(String(Number.MAX_SAFE_INTEGER));

export const TURNS_ANY_ON = sql`(email_since < ${NEVER} OR push_since < ${NEVER})`;

/** For the aliases of JOIN_CHOICES, and a notification `n`. */
export const hadOn = (medium: Medium): Sql =>
  sql`n.seq > coalesce(${raw(`a.${medium}_since, d.${medium}_since`)}, ${NEVER})`;

/** A medium that is on already, by the user's choice or by default, keeps its place. */
function sinceOf(user: Reader, choices: AwayChoices, medium: Medium): Sql {
  const isOn = choices[medium]?.enabled;
  if (!isOn) return isOn === false ? NEVER : sql`NULL`;
  const [own, defaults] = [user.id, DEFAULTS].map(
    (id) =>
      sql`(SELECT ${raw(`${medium}_since`)} FROM rowcast_away WHERE ${ofUser({ ...user, id })})`,
  );
  return sql`coalesce(nullif(coalesce(${own}, ${defaults}), ${NEVER}), (SELECT max(id) FROM rowcast_feed), 0)`;
}

export async function updateEnrolment(tx: Connection, org: string): Promise<void> {
  const on = await tx.query(
    sql`SELECT 1 FROM rowcast_away WHERE org = ${org} AND ${TURNS_ANY_ON} LIMIT 1`,
  );
  await enrol(tx, { org, rule: PEOPLE_RULE }, on.length > 0);
}

export async function saveChoices(
  tx: Connection,
  user: Reader,
  choices: AwayChoices,
): Promise<void> {
  await tx.query(sql`
    INSERT INTO rowcast_away (org, user_id, choices, email_since, push_since)
    VALUES (${user.org}, ${user.id}, ${JSON.stringify(choices)},
      ${sinceOf(user, choices, 'email')}, ${sinceOf(user, choices, 'push')})
    ON CONFLICT (org, user_id) DO UPDATE SET
      choices = excluded.choices, email_since = excluded.email_since, push_since = excluded.push_since`);
  await updateEnrolment(tx, user.org);
}
