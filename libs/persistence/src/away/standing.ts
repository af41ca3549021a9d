// The inbox's own rules, asked of many users at once.
import sql, { join, raw, type Sql } from 'sql-template-tag';
import { ITEM_FLAGS, type Reader, ROLES, VIEW_STATES } from '#domain';
import { isWanted, NOT_SNOOZED } from '../inbox/views.js';
import { hasState, joinStates, type Watermarks } from '../inbox/watermarks.js';
import { inAudience } from '../notifications/audience.js';

// Those rules put a reader's id and watermarks into SQL and do nothing else with them, so columns serve.
const USER = { org: sql`u.org`, id: sql`u.id` } as unknown as Reader;
const WATERMARKS = Object.fromEntries(
  ITEM_FLAGS.map((flag) => [flag, raw(`i.${flag}_through`)]),
) as unknown as Watermarks;

/** Goes after a user `u` and a notification `n`. */
export const JOIN_INBOX: Sql = sql`
  JOIN rowcast_inboxes i ON i.org = u.org AND i.account_id = u.id ${joinStates(USER)}`;

/** Told the role, the audience rule does not look it up again for each of the org's channels. */
function inAudienceByRole(user: Reader): Sql {
  const cases = ROLES.map((role) => sql`WHEN ${role} THEN ${inAudience({ ...user, role })}`);
  return sql`CASE u.role ${join(cases, ' ')} END`;
}

/** An InboxStanding. Name the user if there is only one, and their channels are listed only once. */
export const standingOf = (user = USER): Sql => sql`CASE
  WHEN NOT coalesce(${inAudienceByRole(user)}, false) THEN 'hidden'
  WHEN NOT (${isWanted(user)}) THEN 'muted'
  WHEN ${hasState(VIEW_STATES.unread, WATERMARKS)} AND ${NOT_SNOOZED} THEN 'unread'
  ELSE 'handled' END`;
