import sql, { raw } from 'sql-template-tag';
import { appendToFeed } from '../feed/append.js';
import { adoptWatches } from '../plain-sql/watch-records.js';
import { recordedTable } from '../plain-sql/watch-survey.js';
import { blankFeed, clearReceipts } from './copies.js';
import type { Stage } from './erasure.js';
import { compactSearch, deleteHistory, deleteSome } from './history.js';

/** The tables that hold an org's rows and have no stage of their own, each with its key. */
export const ORG_TABLES = {
  rowcast_away: 'org, user_id',
  rowcast_push_subscriptions: 'org, endpoint',
  rowcast_unconfirmed: 'org, user_id',
  rowcast_enrolments: 'org, rule',
  rowcast_destinations: 'id',
  rowcast_outbox: 'id',
  rowcast_mailed: 'org, user_id, row_id',
  rowcast_members: 'org, channel, account_id',
  rowcast_channels: 'org, name',
  rowcast_tally: 'org, stream, rank, seq',
  rowcast_tally_corrections: 'org, stream, rank, seq',
  rowcast_block_counts: 'org, block',
  rowcast_inboxes: 'org, account_id',
  rowcast_preferences: 'org, account_id, channel',
  rowcast_snoozes: 'org, account_id, seq',
  rowcast_listeners: 'org, name, channel',
  rowcast_revoked_identities: 'org, identity',
  rowcast_ended_sessions: 'org, id',
  rowcast_hook_digests: 'org, digest',
  rowcast_presence: 'org, account_id, replica',
  rowcast_traffic: 'id',
  rowcast_audit: 'id',
};

const removeWatches: Stage =
  (_, { org }) =>
  async (tx, { watcher }) => {
    await adoptWatches(tx, watcher);
    const watched = await tx.query<{ name: string }>(
      sql`DELETE FROM rowcast_watches WHERE org = ${org} RETURNING table_name AS name`,
    );
    for (const { name } of watched) {
      const table = await recordedTable(tx, watcher, name);
      if (table) await watcher.remove(tx, table);
    }
    return null;
  };

/** Ends all access. The org's row goes with its last account, and plain SQL is refused from then on. */
const deleteAccounts: Stage =
  (_, { org }) =>
  async (tx) => {
    // Nothing more leaves the hub in its name.
    await tx.query(sql`DELETE FROM rowcast_enrolments WHERE org = ${org}`);
    await tx.query(sql`DELETE FROM rowcast_destinations WHERE org = ${org}`);
    await tx.query(sql`DELETE FROM rowcast_hooks WHERE org = ${org}`);
    for (const table of [sql`rowcast_keys`, sql`rowcast_users`]) {
      const gone = await tx.query<{ id: string }>(sql`
        DELETE FROM ${table} WHERE id IN (SELECT id FROM ${table} WHERE org = ${org} LIMIT 500) RETURNING id`);
      await appendToFeed(
        tx,
        gone.map(({ id }) => ({ org, kind: 'account.changed', subject: id })),
      );
      if (gone.length > 0) return 0;
    }
    await tx.query(sql`DELETE FROM rowcast_orgs WHERE slug = ${org}`);
    return null;
  };

/** Its progress is the index of a table. */
const deleteTheRest: Stage =
  (_, { org, progress }) =>
  async (tx) => {
    for (const [index, [table, key]] of Object.entries(ORG_TABLES).entries()) {
      if (index < progress) continue;
      if (await deleteSome(tx, raw(table), raw(key), sql`org = ${org}`)) return index;
    }
    return null;
  };

const forgetChannels: Stage =
  (_, { org }) =>
  async (tx) => {
    await appendToFeed(tx, [{ org, kind: 'channel.changed' }]);
    return null;
  };

export const ORG_STAGES = [
  deleteAccounts,
  removeWatches,
  clearReceipts,
  blankFeed,
  deleteHistory,
  deleteTheRest,
  forgetChannels,
  compactSearch,
];
