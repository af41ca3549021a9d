import { createHash, generateKeyPairSync, randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { listenOnLoopback } from '#testing/loopback';

export const CLIENT_ID = 'rowcast-console';
export const AUDIENCE = 'urn:rowcast';

/** The code is read from the redirect, which is never followed. */
const REDIRECT_URI = 'https://hub.example.com/callback';

/** A real OpenID provider on loopback. Any login works; `claims` go into that login's access tokens. */
export async function startProvider(claims: Map<string, Record<string, unknown>>) {
  const server = createServer();
  const issuer = `http://127.0.0.1:${await listenOnLoopback(server)}`;
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: CLIENT_ID,
        token_endpoint_auth_method: 'none',
        id_token_signed_response_alg: 'ES256',
        redirect_uris: [REDIRECT_URI],
      },
    ],
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: [randomBytes(32).toString('hex')] },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    extraTokenClaims: (_, token) => ('accountId' in token ? claims.get(token.accountId) : {}),
    features: {
      resourceIndicators: {
        defaultResource: () => AUDIENCE,
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({
          scope: 'hub',
          accessTokenFormat: 'jwt',
          jwt: { sign: { alg: 'ES256' } },
        }),
      },
    },
  });
  server.on('request', provider.callback());
  return { issuer, stop: () => server.close().closeAllConnections() };
}

/** The authorization code flow with PKCE as a browser runs it, from the hub's /api/auth/config. */
export async function signIn(config: any, login: string) {
  const verifier = randomBytes(32).toString('base64url');
  const client = { client_id: config.clientId, redirect_uri: REDIRECT_URI };
  const cookies = new Map<string, string>();

  async function visit(url: string, form?: Record<string, string>) {
    const { headers } = await fetch(url, {
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
      ...(form && { method: 'POST', body: new URLSearchParams(form) }),
    });
    for (const [pair] of headers.getSetCookie().map((cookie) => cookie.split(';')))
      cookies.set(pair.split('=')[0], pair);
    return new URL(headers.get('location')!, url).href;
  }

  const request = new URLSearchParams({
    ...client,
    response_type: 'code',
    scope: config.scopes.join(' '),
    code_challenge: createHash('sha256').update(verifier).digest('base64url'),
    code_challenge_method: 'S256',
  });
  let page = await visit(`${config.authorizationEndpoint}?${request}`);
  for (const prompt of ['login', 'consent'])
    page = await visit(await visit(page, { prompt, login }));

  const code = new URL(page).searchParams.get('code')!;
  const grant = { ...client, grant_type: 'authorization_code', code, code_verifier: verifier };
  const response = await fetch(config.tokenEndpoint, {
    method: 'POST',
    body: new URLSearchParams(grant),
  });
  return (await response.json()) as { access_token: string; id_token: string };
}
