import { SqlMigration } from '../../sql-migration.js';

export class SearchWords1797700000045 extends SqlMigration {
  protected readonly statements = [
    // It is given words that are split already. The ascii tokenizer parts them only at the spaces.
    `CREATE VIRTUAL TABLE rowcast_search_words
      USING fts5(org, words, columnsize = 0, tokenize = 'ascii')`,
    // Merging segments less often than its default of 4 makes indexing cheaper.
    `INSERT INTO rowcast_search_words (rowcast_search_words, rank) VALUES ('automerge', 8)`,

    // Rows up to old_through are in rowcast_search, until they are indexed again.
    `ALTER TABLE rowcast_search_progress ADD COLUMN old_through INTEGER NOT NULL DEFAULT 0`,
    `UPDATE rowcast_search_progress SET old_through = seq`,
  ];
}
