// How `rowcast_publish` writes the outbox row that scheduled/rows.ts describes.
import { SCHEDULED_KIND } from '#domain';
import { type Check, limit } from './rules.js';

const LANE = `NEW.org || ' ${SCHEDULED_KIND} '`;

/** `dueAt` is `send_at` in Unix milliseconds, or NULL if it cannot be read. */
export const scheduleChecks = (dueAt: string, now: string): Check[] => [
  [
    `NEW.send_at IS NOT NULL AND ${dueAt} IS NULL`,
    'send_at must be a date such as 2026-03-04 or 2026-03-04T10:30:00Z',
  ],
  [
    `(CASE WHEN ${dueAt} > ${now}
      THEN (SELECT count(*) FROM rowcast_outbox WHERE lane = ${LANE} AND status = 'pending') END)
      >= ${limit('maxScheduled')}`,
    'the org has as many scheduled as MAX_SCHEDULED allows',
  ],
];

export const scheduledRow = (
  given: Record<'id' | 'dueAt' | 'now' | 'document', string>,
): Record<string, string> => ({
  id: given.id,
  org: 'NEW.org',
  kind: `'${SCHEDULED_KIND}'`,
  lane: LANE,
  notification_id: given.id,
  channel: 'NEW.channel',
  seq: 'coalesce((SELECT max(id) FROM rowcast_feed), 0)',
  event: `'notification.created'`,
  is_job: '1',
  due_at: given.dueAt,
  created_at: given.now,
  updated_at: given.now,
  payload: `'{"asAdmin":false,"notification":' || ${given.document} || '}'`,
});

/** The feed row that makes replicas look at the outbox. */
export const ANNOUNCEMENT = { org: 'NEW.org', kind: `'outbox.changed'`, payload: `''` };
