// What `rowcast doctor` asks of Postgres. The hub's schema is the first of the search path.
import sql from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { Finding } from '../installation/installation.js';
import type { PostgresConnection } from './connection.js';
import { surveyWatches } from '../plain-sql/watch-survey.js';
import { postgresWatcher } from './plain-sql/watcher.js';

interface Lack {
  text: string;
  mend: string;
}

function lacksInSchema(db: Connection, tables: string[]): Promise<Lack[]> {
  return db.query<Lack>(sql`
    WITH hub AS (SELECT oid, nspname FROM pg_namespace WHERE nspname = current_schema())
    SELECT format('The role %I may not create tables in the schema %I, as upgrades must.',
        current_user, nspname) AS text,
      format('Run: GRANT CREATE ON SCHEMA %I TO %I', nspname, current_user) AS mend
    FROM hub WHERE NOT has_schema_privilege(oid, 'CREATE')
    UNION
    SELECT format('The hub belongs to the role %s, not to %I.', relowner::regrole, current_user),
      format('Connect as %s, or run: GRANT %1$s TO %I', relowner::regrole, current_user)
    FROM pg_class JOIN hub ON hub.oid = relnamespace
    WHERE relname = ANY (${tables}) AND NOT pg_has_role(relowner, 'USAGE')
    UNION
    SELECT format('The role %s may insert into the views, but cannot reach them.', grantee::regrole),
      format('Run: GRANT USAGE ON SCHEMA %I TO %s', nspname, grantee::regrole)
    FROM pg_class JOIN hub ON hub.oid = relnamespace, aclexplode(relacl)
    WHERE relname IN ('rowcast_notify', 'rowcast_publish') AND privilege_type = 'INSERT'
      AND CASE grantee WHEN 0 THEN false ELSE NOT has_schema_privilege(grantee, hub.oid, 'USAGE') END`);
}

async function lacksOnWatchedTables(db: Connection): Promise<Lack[]> {
  const watches = await surveyWatches(db, postgresWatcher);
  return db.query<Lack>(sql`
    SELECT format('The role %s could not reinstall the watch on %s.', hub.relowner::regrole,
        c.oid::regclass) AS text,
      format('Run: GRANT %s TO %s', c.relowner::regrole, hub.relowner::regrole) AS mend
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace, pg_class hub
    WHERE format('%I.%I', nspname, c.relname) = ANY (${watches.map((it) => it.table?.reference)})
      AND hub.oid = 'rowcast_feed'::regclass AND NOT pg_has_role(hub.relowner, c.relowner, 'USAGE')`);
}

export async function examineGrants(db: Connection, tables: string[]): Promise<Finding[]> {
  const lacks = await lacksInSchema(db, tables);
  const hasWatches = ['rowcast_feed', 'rowcast_watches'].every((name) => tables.includes(name));
  if (lacks.length === 0 && hasWatches) lacks.push(...(await lacksOnWatchedTables(db)));
  if (lacks.length === 0) return [{ check: 'grants', level: 'ok', text: 'No right is missing.' }];
  return lacks.map((lack) => ({ check: 'grants', level: 'problem', ...lack }));
}

/** It asks outside a transaction, so that it sees a pooled session as the application would. */
export async function examinePooler(db: PostgresConnection): Promise<Finding> {
  const check = 'pooler';
  if (!db.isPooled)
    return { check, level: 'ok', text: 'Each connection has a session of its own.' };
  const left = await db.query(sql`
    SELECT FROM pg_settings WHERE source = 'session' AND setting <> reset_val
      AND (name, setting) = ('idle_in_transaction_session_timeout', '5000')
    UNION ALL SELECT FROM pg_listening_channels() channel WHERE channel = 'rowcast_feed'`);
  if (left.length === 0) {
    const text = "Behind a pooler: other processes' commits arrive within FEED_POLL_MS.";
    return { check, level: 'ok', text };
  }
  return {
    check,
    level: 'problem',
    text: "A pooled session has Rowcast's timeouts or its LISTEN, which the application gets too.",
    mend: "Stop any hub of version 0.1.0, or with a wrong pool_mode=session. Then run RECONNECT on the pooler's console.",
  };
}
