import { SqlMigration } from '../../sql-migration.js';

export class Erasures1797700000021 extends SqlMigration {
  protected readonly statements = [
    // Deletions that are under way: see erasure/erasure.ts.
    `CREATE TABLE rowcast_erasures (
      id text COLLATE "C" PRIMARY KEY,
      org text COLLATE "C" NOT NULL,
      kind text COLLATE "C" NOT NULL,
      target text COLLATE "C" NOT NULL,
      since bigint NOT NULL,
      through bigint NOT NULL,
      stage integer NOT NULL,
      progress bigint NOT NULL
    )`,
    `CREATE INDEX rowcast_erasures_by_target ON rowcast_erasures (org, kind, target)`,
  ];
}
