import type { AuthorizationServer, TokenEndpointResponse } from 'oauth4webapi';
import { type AuthConfig, RowcastError } from 'rowcast-client';
import { onHub } from '@/lib/base-path';

export type Provider = NonNullable<AuthConfig['oidc']>;

interface Party {
  server: AuthorizationServer;
  client: { client_id: string };
  scope: string;
}

interface Attempt extends Party {
  state: string;
  verifier: string;
  next: string;
}

interface Session extends Party {
  accessToken: string;
  refreshToken?: string;
  expiresAt: number;
}

const ATTEMPT = 'rowcast.oidc.attempt';
const SESSION = 'rowcast.oidc.session';

const redirectUri = (): string => location.origin + onHub('/callback');

function stored(key: string): unknown {
  return typeof window === 'undefined' ? null : JSON.parse(sessionStorage.getItem(key) ?? 'null');
}

/** The hub has already judged whether its issuer may be plain HTTP. */
async function transport(issuer: string): Promise<object> {
  const oauth = await import('oauth4webapi');
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- marked so only to stand out
  return { [oauth.allowInsecureRequests]: issuer.startsWith('http:') };
}

function keep(
  { server, client, scope }: Party,
  tokens: TokenEndpointResponse,
  old?: Session,
): Session {
  const session: Session = {
    server,
    client,
    scope,
    accessToken: tokens.access_token,
    refreshToken: tokens.refresh_token ?? old?.refreshToken,
    expiresAt: Date.now() + (tokens.expires_in ?? 300) * 1000,
  };
  sessionStorage.setItem(SESSION, JSON.stringify(session));
  return session;
}

export const hasProviderSession = (): boolean => stored(SESSION) !== null;

export const forgetProviderSession = (): void => sessionStorage.removeItem(SESSION);

/** Leaves for the provider's sign-in page: the authorization code flow with PKCE. */
export async function beginSignIn(provider: Provider, next: string): Promise<void> {
  if (!isSecureContext)
    throw new Error('Single sign-on needs the console to be served over HTTPS.');
  const oauth = await import('oauth4webapi');
  const { issuer, clientId, authorizationEndpoint, tokenEndpoint } = provider;
  if (!clientId || !authorizationEndpoint || !tokenEndpoint) {
    throw new Error("The hub cannot reach the provider. The hub's log says why.");
  }
  const attempt: Attempt = {
    server: { issuer, token_endpoint: tokenEndpoint },
    client: { client_id: clientId },
    scope: provider.scopes.join(' '),
    state: oauth.generateRandomState(),
    verifier: oauth.generateRandomCodeVerifier(),
    next,
  };
  sessionStorage.setItem(ATTEMPT, JSON.stringify(attempt));

  const url = new URL(authorizationEndpoint);
  const params = {
    client_id: clientId,
    redirect_uri: redirectUri(),
    response_type: 'code',
    scope: attempt.scope,
    state: attempt.state,
    code_challenge: await oauth.calculatePKCECodeChallenge(attempt.verifier),
    code_challenge_method: 'S256',
  };
  for (const [name, value] of Object.entries(params)) url.searchParams.set(name, value);
  location.assign(url);
}

/** Trades the code in the address for tokens, and resolves to the page that was asked for. */
export async function finishSignIn(): Promise<string> {
  const attempt = stored(ATTEMPT) as Attempt | null;
  sessionStorage.removeItem(ATTEMPT);
  if (!attempt) throw new Error('This sign-in was not started in this tab, or is already over.');
  const { server, client, state, verifier, next } = attempt;
  const oauth = await import('oauth4webapi');
  try {
    const response = await oauth.authorizationCodeGrantRequest(
      server,
      client,
      oauth.None(),
      oauth.validateAuthResponse(server, client, new URL(location.href), state),
      redirectUri(),
      verifier,
      await transport(server.issuer),
    );
    keep(attempt, await oauth.processAuthorizationCodeResponse(server, client, response));
    return next;
  } catch (cause) {
    const refused =
      cause instanceof oauth.AuthorizationResponseError || cause instanceof oauth.ResponseBodyError;
    if (!refused) throw cause;
    throw new Error(`The provider refused: ${cause.error_description ?? cause.error}`, { cause });
  }
}

let handedOut = false;

/** The client asks once for the stored token, and again only when it needs a newer one. */
export async function providerToken(): Promise<string> {
  const session = stored(SESSION) as Session | null;
  const ended = new RowcastError('Your sign-in has expired.', { code: 'unauthorized' });
  if (!session) throw ended;
  const { server, client, refreshToken } = session;
  const usable = Date.now() < session.expiresAt && (!handedOut || !refreshToken);
  handedOut = true;
  if (usable) return session.accessToken;
  if (!refreshToken) throw ended;

  const oauth = await import('oauth4webapi');
  try {
    const response = await oauth.refreshTokenGrantRequest(
      server,
      client,
      oauth.None(),
      refreshToken,
      // Entra ID needs the scope again to tell which API the token is for.
      { ...(await transport(server.issuer)), additionalParameters: { scope: session.scope } },
    );
    const tokens = await oauth.processRefreshTokenResponse(server, client, response);
    return keep(session, tokens, session).accessToken;
  } catch (error) {
    throw error instanceof oauth.ResponseBodyError ? ended : error;
  }
}
