import { SqlMigration } from '../../sql-migration.js';

export class Bulk1797700000081 extends SqlMigration {
  /** Its triggers see a whole statement, so it needs no mark on the rows. */
  protected readonly statements = [];
}
