/**
 * A trigger function that runs in applications' sessions. It has the rights of Rowcast's role and
 * its own settings, so a caller needs only INSERT on a view, and nobody else may attach it.
 */
export const routine = (name: string, body: string, settings: string[] = []): string[] => [
  `CREATE OR REPLACE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
    SET search_path FROM CURRENT SET standard_conforming_strings = on
    ${settings.map((setting) => `SET ${setting}`).join(' ')}
    AS $body$ ${body} $body$`,
  `REVOKE EXECUTE ON FUNCTION ${name}() FROM PUBLIC`,
];
