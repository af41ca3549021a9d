import sql, { raw } from 'sql-template-tag';
import type { Definitions } from '../engine.js';
import { IS_WITHDRAWAL, UNCOUNT } from '../inbox/blocks.js';
import { identifier } from '../plain-sql/rules.js';
import { FILING } from './filing.js';
import { REPLACE_BY_KEY } from './plain-sql/replace-by-key.js';
import { VIEWS } from './plain-sql/views.js';
import { WATCH_TEMPLATE } from './plain-sql/watcher.js';

const UNCOUNT_WITHDRAWN = `CREATE TRIGGER rowcast_uncount_withdrawn
AFTER UPDATE OF status ON rowcast_notifications WHEN ${IS_WITHDRAWAL} BEGIN ${UNCOUNT}; END`;

const STATEMENTS = [...FILING, UNCOUNT_WITHDRAWN, ...REPLACE_BY_KEY, ...VIEWS];

export const sqliteDefinitions: Definitions = {
  text: [...STATEMENTS, WATCH_TEMPLATE].join(';\n'),

  async install(tx) {
    // An application's own views and triggers refer to ours by name, so they outlive the drop.
    const installed = await tx.query<{ type: string; name: string }>(sql`
      SELECT type, name FROM sqlite_schema
      WHERE type IN ('trigger', 'view') AND name GLOB 'rowcast_*' AND tbl_name GLOB 'rowcast_*'
      ORDER BY type`);
    for (const { type, name } of installed) await tx.query(raw(`DROP ${type} ${identifier(name)}`));
    for (const statement of STATEMENTS) await tx.query(raw(statement));
  },
};
