// All windows share one cookie, which any sign-in replaces. So a window trades the cookie for a token
// of its own as it loads, and from then on takes from the cookie only what is for the same user.
import { type RouteResponse, Rowcast, RowcastError } from 'rowcast-client';
import { HUB_URL } from '@/lib/base-path';

type SignIn = RouteResponse<'POST', '/api/auth/refresh'>['data'];

/** For signing in, and for renewing the cookie. */
export const byCookie = new Rowcast({ url: HUB_URL });

let held: SignIn | undefined;

const isRefusal = (error: unknown): error is RowcastError =>
  error instanceof RowcastError && (error.code === 'unauthorized' || error.code === 'forbidden');

async function refresh(token?: string): Promise<SignIn> {
  const headers = token ? { authorization: `Bearer ${token}` } : undefined;
  return (await byCookie.request('POST', '/api/auth/refresh', { headers })).data;
}

async function nextSignIn(): Promise<SignIn> {
  try {
    const shared = await refresh();
    if (!held || shared.user.id === held.user.id) return shared;
  } catch (error) {
    if (!held || !isRefusal(error)) throw error;
  }
  return refresh(held.token);
}

/** Renews the cookie and this window's token. */
export async function renewSignIn(): Promise<SignIn> {
  try {
    return (held = await nextSignIn());
  } catch (cause) {
    if (!held || !isRefusal(cause)) throw cause;
    throw new RowcastError(cause.message, { code: 'unauthorized', cause });
  }
}

export const windowToken = async (): Promise<string> => (await renewSignIn()).token;
