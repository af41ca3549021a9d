// A user is aliased `u`, their own choices `a`, and their org's defaults `d`.
import sql, { type Sql } from 'sql-template-tag';
import { type AwayChoices, awaySettingsOf, type Person, type Reader } from '#domain';
import type { Connection } from '../connection.js';
import { asBit } from '../notifications/audience.js';

/** The user id under which an org's defaults are stored. */
export const DEFAULTS = '';

export const ofUser = ({ org, id }: Reader): Sql => sql`org = ${org} AND user_id = ${id}`;

export const JOIN_CHOICES = sql`
  LEFT JOIN rowcast_away a ON a.org = u.org AND a.user_id = u.id
  LEFT JOIN rowcast_away d ON d.org = u.org AND d.user_id = ${DEFAULTS}`;

/** Any other address than the one that they typed came from an admin or the identity provider. */
const IS_CONFIRMED = sql`NOT EXISTS (
  SELECT 1 FROM rowcast_unconfirmed x WHERE x.org = u.org AND x.user_id = u.id AND x.address = u.email)`;

export const PERSON_COLUMNS = sql`
  a.choices AS own, d.choices AS defaults, u.email AS address, ${asBit(IS_CONFIRMED)} AS confirmed`;

export type PersonRow = Record<'own' | 'defaults' | 'address', string | null> & {
  confirmed: number;
};

export const choicesOf = (stored: string | null | undefined): AwayChoices =>
  JSON.parse(stored ?? '{}') as AwayChoices;

export function personOf(row: PersonRow): Person {
  const [own, defaults] = [choicesOf(row.own), choicesOf(row.defaults)];
  const settings = awaySettingsOf(defaults, own);
  return { own, defaults, settings, address: row.address, isConfirmed: row.confirmed === 1 };
}

export async function findPerson(db: Connection, { org, id }: Reader): Promise<Person | null> {
  const [row] = await db.query<PersonRow>(sql`
    SELECT ${PERSON_COLUMNS} FROM rowcast_users u ${JOIN_CHOICES} WHERE u.org = ${org} AND u.id = ${id}`);
  return row ? personOf(row) : null;
}
