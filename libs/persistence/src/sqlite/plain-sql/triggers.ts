/** SQLite has no procedures or variables. An empty view with a trigger is one, with arguments. */
export const procedure = (name: string, columns: string[], body: string[]): string[] => [
  `CREATE VIEW ${name} AS SELECT ${columns.map((column) => `NULL AS ${column}`).join(', ')} WHERE 0`,
  `CREATE TRIGGER ${name}_insert INSTEAD OF INSERT ON ${name} BEGIN\n${body.join(';\n')};\nEND`,
];

/** The channel or recipient of the feed row `NEW`, as the tally names it. */
export const STREAM = `coalesce('#' || NEW.channel, '@' || NEW.recipient_id)`;

/** Not json_extract: this runs in other programs, and 3.40 refuses that with trusted_schema off. */
export const member = (path: string): string =>
  `(SELECT atom FROM json_each(NEW.payload, '$.${path}'))`;
