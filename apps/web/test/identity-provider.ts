import { generateKeyPairSync } from 'node:crypto';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { listenOnLoopback } from '#testing/loopback';

const CLIENT_ID = 'console';
const AUDIENCE = 'urn:rowcast';
const LOGIN_PAGE =
  '<form method="post"><button name="allow">Allow</button><button>Deny</button></form>';

/** A real OpenID provider on loopback, whose first access token is short-lived. */
export async function startProvider(hubUrl: string) {
  const server = createServer();
  const issuer = `http://127.0.0.1:${await listenOnLoopback(server)}`;
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const grants: string[] = [];
  const provider = new Provider(issuer, {
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: ['for tests only'] },
    clients: [
      {
        client_id: CLIENT_ID,
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token'],
        redirect_uris: [`${hubUrl}/callback`],
      },
    ],
    pkce: { required: () => true },
    issueRefreshToken: () => true,
    clientBasedCORS: () => true,
    ttl: {
      AccessToken: () => (grants.length === 0 ? 6 : 600),
      Grant: 600,
      IdToken: 600,
      Interaction: 600,
      RefreshToken: 600,
      Session: 600,
    },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    extraTokenClaims: () => ({ name: 'Yard manager' }),
    features: {
      devInteractions: { enabled: false },
      resourceIndicators: {
        defaultResource: () => AUDIENCE,
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({ scope: 'hub', accessTokenFormat: 'jwt' }),
      },
    },
  });
  provider.on('grant.success', ({ oidc }) => grants.push(oidc.params.grant_type));

  const serveProtocol = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url!.startsWith('/interaction')) return serveProtocol(request, response);
    if (request.method === 'GET')
      return response.setHeader('content-type', 'text/html').end(LOGIN_PAGE);
    const grant = new provider.Grant({ accountId: 'yard', clientId: CLIENT_ID });
    grant.addOIDCScope('openid');
    grant.addResourceScope(AUDIENCE, 'hub');
    const result = (await request.toArray()).join().includes('allow')
      ? { login: { accountId: 'yard' }, consent: { grantId: await grant.save() } }
      : { error: 'access_denied', error_description: 'Not today.' };
    await provider.interactionFinished(request, response, result);
  });
  const env = {
    OIDC_ISSUER: issuer,
    OIDC_AUDIENCE: AUDIENCE,
    OIDC_CLIENT_ID: CLIENT_ID,
    OIDC_SCOPES: 'openid hub',
  };
  return { env, grants, stop: () => server.close().closeAllConnections() };
}
