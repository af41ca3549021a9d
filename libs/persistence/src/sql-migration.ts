import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * A change to tables, indexes or rows, in literal SQL: TypeORM's schema builder rebuilds tables,
 * which can rewind ids. It imports no constant, and is never edited once released. Views, triggers
 * and functions belong in each engine's definitions.ts.
 *
 * It holds the write lock, so it must not visit every row of a large table. It adds the column and a
 * progress row instead. A background job then fills some rows and moves that row in each
 * transaction, as SearchIndexer does, and readers allow for the rows that it has not reached.
 */
export abstract class SqlMigration implements MigrationInterface {
  protected abstract readonly statements: string[];

  get text(): string {
    return this.statements.join(';\n');
  }

  async up(runner: QueryRunner): Promise<void> {
    for (const statement of this.statements) await runner.query(statement);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup instead.'));
  }
}
