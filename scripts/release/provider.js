import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

const TENANT = '7d2c1f0a-3b64-4e59-9a18-c5e0f6b7a842';
const AUDIENCE = 'api://rowcast';

/** An identity provider on loopback. As with Entra, its tenant and not its port identifies it. */
export async function startProvider() {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = [{ ...(await exportJWK(publicKey)), kid: 'only' }];
  const server = createServer(({ url }, response) => {
    response.setHeader('content-type', 'application/json');
    const metadata = { issuer, jwks_uri: `${issuer}/keys` };
    response.end(JSON.stringify(url.endsWith('/keys') ? { keys } : metadata));
  });
  await once(server.unref().listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}/${TENANT}/v2.0`;
  return {
    env: { OIDC_ISSUER: issuer, OIDC_AUDIENCE: AUDIENCE },
    token: (claims) =>
      new SignJWT({ tid: TENANT, sub: randomUUID(), scp: 'access', ...claims })
        .setProtectedHeader({ typ: 'JWT', alg: 'ES256', kid: 'only' })
        .setIssuer(issuer)
        .setAudience(AUDIENCE)
        .setExpirationTime('1h')
        .sign(privateKey),
    stop: () => server.close().closeAllConnections(),
  };
}
