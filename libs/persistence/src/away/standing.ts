// The inbox's own rules, asked of many users at once.
import sql, { raw, type Sql } from 'sql-template-tag';
import { ITEM_FLAGS, type Reader, VIEW_STATES } from '#domain';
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

/** An InboxStanding. */
export const STANDING: Sql = sql`CASE
  WHEN NOT coalesce(${inAudience(USER)}, false) THEN 'hidden'
  WHEN NOT (${isWanted(USER)}) THEN 'muted'
  WHEN ${hasState(VIEW_STATES.unread, WATERMARKS)} AND ${NOT_SNOOZED} THEN 'unread'
  ELSE 'handled' END`;
