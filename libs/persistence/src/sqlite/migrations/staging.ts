import { SqlMigration } from '../../sql-migration.js';

/** Only Postgres stages rows. Both engines keep the same list of migrations. */
export class Staging1797700000012 extends SqlMigration {
  protected readonly statements = [];
}
