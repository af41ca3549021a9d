import { SqlMigration } from '../../sql-migration.js';

export class Memberships1797700000047 extends SqlMigration {
  protected readonly statements = [
    `CREATE INDEX rowcast_members_by_account ON rowcast_members (org, account_id, channel)`,
  ];
}
