import { expect } from 'vitest';
import type { Api } from '#testing/api';
import type { Hub, Org } from '#testing/hub';

export const ENV = { OUTBOUND_ALLOW: '127.0.0.1', OUTBOUND_RETRIES: '50ms,100ms' };
export const AWAY = '/api/inbox/away';

export async function userWith(org: Org, away: object, role = 'member') {
  const user = await org.user(role);
  await user.must('PUT', AWAY, away);
  return user;
}

/** The time of day in UTC, so many hours from now. */
export const inHours = (hours: number) =>
  new Date(Date.now() + hours * 3_600_000).toISOString().slice(11, 16);

export const quietNow = () => ({ from: inHours(-2), to: inHours(2) });

export async function rowsOf({ admin }: Org, user?: Api) {
  const { data } = await admin.must('GET', '/api/outbox?limit=1000');
  return data.reverse().filter((row) => !user || row.user === user.id);
}

/** Waits until all that was published is planned, and the org has no row due in the next ten seconds. */
export async function settled({ database }: Hub, { slug }: Org) {
  const outstanding = `
    SELECT kind FROM rowcast_outbox WHERE org = ? AND status = 'pending' AND due_at < ?
    UNION ALL SELECT kind FROM rowcast_feed WHERE org = ? AND kind = 'notification'
      AND id > (SELECT planned_through FROM rowcast_planner)
      AND org IN (SELECT org FROM rowcast_enrolments)`;
  await expect
    .poll(() => database.kept().query(outstanding, slug, Date.now() + 10_000, slug), {
      timeout: 40_000,
      interval: 100,
    })
    .toEqual([]);
}
