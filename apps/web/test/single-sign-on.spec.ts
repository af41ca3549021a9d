import { generateKeyPairSync } from 'node:crypto';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

import { freePort, listenOnLoopback } from '#testing/loopback';
import { connection, expect, test } from './fixtures.js';

const CLIENT_ID = 'console';
const AUDIENCE = 'urn:rowcast';
const LOGIN_PAGE =
  '<form method="post"><button name="allow">Allow</button><button>Deny</button></form>';

/** A real OpenID provider on loopback, whose first access token is short-lived. */
async function startProvider(hubUrl: string) {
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
  return { issuer, grants, stop: () => server.close().closeAllConnections() };
}

test('single sign-on reports a refusal, signs in with PKCE and renews its token', async ({
  page,
  hub,
}) => {
  // The provider must know the hub's address before the hub starts.
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const provider = await startProvider(url);
  const replica = await hub.serve({
    PORT: String(port),
    OIDC_ISSUER: provider.issuer,
    OIDC_AUDIENCE: AUDIENCE,
    OIDC_CLIENT_ID: CLIENT_ID,
    OIDC_SCOPES: 'openid hub',
  });

  await page.goto(url);
  await page.getByRole('button', { name: 'single sign-on' }).click();
  await page.getByRole('button', { name: 'Deny' }).click();
  await expect(page.getByText('The provider refused: Not today.')).toBeVisible();

  await page.goto(`${url}/inbox`);
  await page.getByRole('button', { name: 'single sign-on' }).click();
  await page.getByRole('button', { name: 'Allow' }).click();
  await expect(page).toHaveURL(`${url}/inbox`);
  await expect(page.getByRole('button', { name: 'Account' })).toContainText('Yard manager');
  await expect.poll(() => provider.grants).toEqual(['authorization_code', 'refresh_token']);
  await expect(connection(page)).toHaveText('Live');
  await hub.operator.publish({ title: 'Heard on the second token' });
  await expect(page.getByText('Heard on the second token')).toBeVisible();

  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(page.getByRole('button', { name: 'single sign-on' })).toBeVisible();
  await replica.stop('SIGKILL');
  provider.stop();
});
