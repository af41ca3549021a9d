import { Accounts1797700000001 } from './accounts.js';
import { Away1797700000062 } from './away.js';
import { Blocks1797700000080 } from './blocks.js';
import { Bulk1797700000081 } from './bulk.js';
import { Definitions1797700000011 } from './definitions.js';
import { Erasures1797700000021 } from './erasures.js';
import { Feed1797700000002 } from './feed.js';
import { Hooks1797700000071 } from './hooks.js';
import { Inbox1797700000004 } from './inbox.js';
import { Leases1797700000022 } from './leases.js';
import { Memberships1797700000047 } from './memberships.js';
import { Notifications1797700000003 } from './notifications.js';
import { PlainSql1797700000005 } from './plain-sql.js';
import { OpenKeys1797700000020 } from './open-keys.js';
import { Ops1797700000010 } from './ops.js';
import { Outbox1797700000040 } from './outbox.js';
import { Requests1797700000082 } from './requests.js';
import { SearchWords1797700000045 } from './search-words.js';
import { Snoozes1797700000070 } from './snoozes.js';
import { Staging1797700000012 } from './staging.js';

/** Other programs parse this schema too, so it uses nothing that SQLite 3.38 lacks. */
export const MIGRATIONS = [
  Accounts1797700000001,
  Feed1797700000002,
  Notifications1797700000003,
  Inbox1797700000004,
  PlainSql1797700000005,
  Ops1797700000010,
  Definitions1797700000011,
  Staging1797700000012,
  OpenKeys1797700000020,
  Erasures1797700000021,
  Leases1797700000022,
  Outbox1797700000040,
  Memberships1797700000047,
  SearchWords1797700000045,
  Away1797700000062,
  Snoozes1797700000070,
  Hooks1797700000071,
  Blocks1797700000080,
  Bulk1797700000081,
  Requests1797700000082,
];
