import { SqlMigration } from '../../sql-migration.js';

export class SearchWords1797700000045 extends SqlMigration {
  protected readonly statements = [
    `ALTER TABLE rowcast_search ADD COLUMN in_order text COLLATE "C"`,

    // Rows up to old_through have no in_order, until they are indexed again.
    `ALTER TABLE rowcast_search_progress ADD COLUMN old_through bigint NOT NULL DEFAULT 0`,
    `UPDATE rowcast_search_progress SET old_through = seq`,
  ];
}
