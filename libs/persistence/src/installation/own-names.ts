import type { Connection } from '../connection.js';
import type { Definitions } from '../engine.js';
import { SCHEMA_OPTIONS } from '../migrate.js';
import type { SqlMigration } from '../sql-migration.js';

export interface DatabaseObject {
  type: 'table' | 'view' | 'trigger' | 'function';
  name: string;
}

const NAME = /\browcast_\w+/gi;
const WATCH = /^rowcast_watch(_|$)/;

/** SQLite's full-text index makes these tables for itself. */
const SHADOW = /_(data|idx|config|docsize|content)$/;

const TABLE_CHANGE =
  /\b(?:(CREATE (?:\w+ )?TABLE)|DROP TABLE|ALTER TABLE(?= \w+ RENAME TO (\w+))) (?:IF (?:NOT )?EXISTS )?(rowcast_\w+)/g;
const DEFINITION = /\bCREATE (?:OR REPLACE |CONSTRAINT )?(VIEW|TRIGGER|FUNCTION) (rowcast_\w+)/g;

const namesIn = (text: string): string[] => text.toLowerCase().match(NAME) ?? [];

/** Read from the schema's own SQL. The prefix would not do: an application may use it too. */
export class OwnNames {
  /** What a current database has. */
  readonly expected: DatabaseObject[];
  private readonly everUsed: Set<string>;

  constructor(db: Connection, definitions: Definitions) {
    const migrations = db.manager.connection.migrations as unknown as SqlMigration[];
    const history = migrations.map(({ text }) => text).join(';\n');
    const { migrationsTableName, metadataTableName } = SCHEMA_OPTIONS;
    this.everUsed = new Set(namesIn(`${history} ${definitions.text}`));
    this.everUsed.add(migrationsTableName).add(metadataTableName);

    const tables = new Set([migrationsTableName]);
    for (const [, creates, newName, name = ''] of history.matchAll(TABLE_CHANGE)) {
      tables.delete(name);
      if (creates ?? newName) tables.add(newName ?? name);
    }
    const defined = [...definitions.text.matchAll(DEFINITION)].map(
      ([, type = '', name = '']) => ({ type: type.toLowerCase(), name }) as DatabaseObject,
    );
    this.expected = [
      ...[...tables].map((name): DatabaseObject => ({ type: 'table', name })),
      ...defined.filter(({ name }) => !WATCH.test(name)),
    ];
  }

  has({ type, name }: DatabaseObject): boolean {
    if (WATCH.test(name)) return type === 'trigger' || type === 'function';
    const isShadow =
      name.startsWith('rowcast_search') && this.everUsed.has(name.replace(SHADOW, ''));
    return isShadow || this.everUsed.has(name);
  }

  areUsedIn(text: string): boolean {
    return namesIn(text).some((name) => this.everUsed.has(name));
  }
}
