/** Functions keep this path. Unless it is named last, a caller's temporary schema is first. */
export const SEARCH_PATH = `SELECT set_config('search_path', relnamespace::regnamespace || ', pg_temp', true)
  FROM pg_class WHERE oid = 'rowcast_feed'::regclass`;

/** The body may hold the names of an application's columns, so its quotes must be unlike them. */
function dollarQuoted(body: string): string {
  let quote = '$body$';
  while (body.includes(quote)) quote = `$_${quote.slice(1)}`;
  return `${quote} ${body} ${quote}`;
}

/**
 * A trigger function that runs in applications' sessions. It has the rights of Rowcast's role and
 * its own settings, so a caller needs only INSERT on a view, and nobody else may attach it.
 */
export const routine = (name: string, body: string, settings: string[] = []): string[] => [
  `CREATE OR REPLACE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path FROM CURRENT SET standard_conforming_strings = on
    ${settings.map((setting) => `SET ${setting}`).join(' ')}
    AS ${dollarQuoted(body)}`,
  `REVOKE EXECUTE ON FUNCTION ${name}() FROM PUBLIC`,
];
