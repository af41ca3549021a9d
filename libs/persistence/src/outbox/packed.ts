// Binding is the driver's main cost, so many rows travel as one JSON parameter, which both engines unpack alike.
import sql, { raw, type Sql } from 'sql-template-tag';

type Value = string | number | null | undefined;

/** A table `v` with a row for each id. */
export const packed = (rows: [id: string, values: Value[]][]): Sql =>
  sql`json_each(${JSON.stringify(Object.fromEntries(rows))}) v`;

export const ID = sql`v.key`;

export const textAt = (index: number): Sql => raw(`(v.value ->> ${index})`);

export const numberAt = (index: number): Sql => sql`CAST(${textAt(index)} AS BIGINT)`;
