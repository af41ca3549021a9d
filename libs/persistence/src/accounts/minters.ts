import sql, { join } from 'sql-template-tag';
import type { Minter } from '#domain';
import type { Connection } from '../connection.js';

export function findMinters(db: Connection, org: string, ids: string[]): Promise<Minter[]> {
  return db.query<Minter>(sql`
    SELECT id, coalesce(email, username) AS name, role, token_version AS "tokenVersion"
    FROM rowcast_users WHERE org = ${org} AND id IN (${join(ids)})
    UNION ALL
    SELECT id, name, role, 0 FROM rowcast_keys WHERE org = ${org} AND id IN (${join(ids)})`);
}
