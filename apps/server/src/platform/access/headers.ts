import type { IncomingHttpHeaders } from 'node:http';
import { parse, serialize } from 'cookie';
import { unauthorized } from '#domain';

export const SESSION_COOKIE = 'jwtToken';
export const KEY_PREFIX = 'rck_';

export const isApiKey = (token: string): boolean => token.startsWith(KEY_PREFIX);

/** Another scheme, such as Basic, is meant for a proxy on the way. */
export function hasBearer({ authorization }: IncomingHttpHeaders): boolean {
  return !!authorization && !/^(?!bearer )\S+ +\S/i.test(authorization);
}

export function bearerToken(headers: IncomingHttpHeaders): string | undefined {
  if (!hasBearer(headers)) return undefined;
  const token = /^bearer +(\S+) *$/i.exec(headers.authorization ?? '')?.[1];
  if (!token)
    throw unauthorized('The Authorization header must be "Bearer" and a token or API key.');
  return token;
}

/** For a dialect's own token field, which its clients fill with or without the scheme. */
export const withoutBearer = (text: string): string => text.replace(/^bearer +/i, '');

export function cookieToken({ cookie }: IncomingHttpHeaders): string | undefined {
  const token = cookie && parse(cookie)[SESSION_COOKIE];
  return token === '' ? undefined : token;
}

export function sessionCookie(
  token: string,
  scope: { path: string; expires: Date; secure: boolean },
): string {
  return serialize(SESSION_COOKIE, token, { httpOnly: true, sameSite: 'lax', ...scope });
}
