import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { SignJWT } from 'jose';
import { listenOnLoopback } from '#testing/loopback';

export function signingKey() {
  return { kid: randomUUID(), ...generateKeyPairSync('rsa', { modulusLength: 2048 }) };
}

/** Someone in the directory, as the claims that tell people apart. */
export function person(claims: Record<string, unknown> = {}) {
  const oid = randomUUID();
  return { oid, name: 'Dispatcher', login: `dispatcher-${oid}@example.com`, ...claims };
}

export const now = () => Math.floor(Date.now() / 1000);

/**
 * One tenant of Microsoft Entra ID on loopback: its paths for metadata and keys, 404 for all others, and
 * tokens with the claims of Microsoft's access token reference. One port stands for both
 * login.microsoftonline.com and sts.windows.net.
 */
export class Entra {
  readonly tenant = randomUUID();
  readonly apiId = randomUUID();
  readonly clientId = randomUUID();
  keys = [signingKey()];
  outage: 'errors' | 'resets' | 'html' | 'no keys' | null = null;
  readonly requests: string[] = [];
  origin = '';

  private readonly server = createServer(({ url = '', socket }, response) => {
    this.requests.push(url);
    if (this.outage === 'resets') return void socket.destroy();
    if (this.outage === 'errors') return void response.writeHead(503).end();
    if (this.outage === 'html') return void response.end('<h1>Maintenance</h1>');
    const document = this.documents[url];
    response.writeHead(document ? 200 : 404, { 'content-type': 'application/json' });
    response.end(JSON.stringify(document ?? {}));
  });

  static async start() {
    const entra = new Entra();
    entra.origin = `http://127.0.0.1:${await listenOnLoopback(entra.server.unref())}`;
    return entra;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  get v1Issuer() {
    return `${this.origin}/${this.tenant}/`;
  }

  get v2Issuer() {
    return `${this.origin}/${this.tenant}/v2.0`;
  }

  /** The settings of the Entra set-up in docs/authentication.md. */
  get env() {
    return {
      OIDC_ISSUER: `${this.v2Issuer},${this.v1Issuer}`,
      OIDC_AUDIENCE: `${this.apiId},api://${this.apiId}`,
      OIDC_CLIENT_ID: this.clientId,
      OIDC_SCOPES: `openid profile offline_access api://${this.apiId}/access`,
    };
  }

  get keyFetches() {
    return this.requests.filter((path) => path.endsWith('/v2.0/keys')).length;
  }

  v1({ login, ...claims }: Record<string, unknown>, key = this.keys.at(-1)!) {
    const app = { aud: `api://${this.apiId}`, appid: this.clientId, appidacr: '0' };
    const user = { upn: login, unique_name: login, acr: '1', amr: ['pwd'] };
    const payload = { ver: '1.0', iss: this.v1Issuer, ...app, ...user, ...claims };
    return this.sign(payload, key, { x5t: key.kid });
  }

  v2({ login, ...claims }: Record<string, unknown>, key = this.keys.at(-1)!, header = {}) {
    const app = { aud: this.apiId, azp: this.clientId, azpacr: '0' };
    const payload = { ver: '2.0', iss: this.v2Issuer, ...app, preferred_username: login };
    return this.sign({ ...payload, ...claims }, key, header);
  }

  private sign(claims: object, key: ReturnType<typeof signingKey>, header: object) {
    const times = { iat: now(), nbf: now(), exp: now() + 4500 };
    // Its `sub` differs by application, so nothing may depend on it.
    const common = { tid: this.tenant, sub: randomUUID(), uti: randomUUID(), scp: 'access' };
    return new SignJWT({ ...times, ...common, ...claims })
      .setProtectedHeader({ typ: 'JWT', alg: 'RS256', kid: key.kid, ...header })
      .sign(key.privateKey);
  }

  private get documents(): Record<string, object | undefined> {
    const { origin, tenant } = this;
    const metadata = (issuer: string, version: string, keysTenant: string) => ({
      issuer,
      authorization_endpoint: `${origin}/${tenant}/oauth2${version}/authorize`,
      token_endpoint: `${origin}/${tenant}/oauth2${version}/token`,
      jwks_uri: `${origin}/${keysTenant}/discovery${version}/keys`,
      id_token_signing_alg_values_supported: ['RS256'],
    });
    // Entra's keys name no `alg`.
    const keys = (this.outage === 'no keys' ? [] : this.keys).map(({ kid, publicKey }) => ({
      ...publicKey.export({ format: 'jwk' }),
      use: 'sig',
      kid,
      x5t: kid,
    }));
    const wellKnown = '.well-known/openid-configuration';
    return {
      [`/${tenant}/${wellKnown}`]: metadata(this.v1Issuer, '', 'common'),
      [`/${tenant}/v2.0/${wellKnown}`]: metadata(this.v2Issuer, '/v2.0', tenant),
      [`/common/v2.0/${wellKnown}`]: metadata(`${origin}/{tenantid}/v2.0`, '/v2.0', 'common'),
      '/common/discovery/keys': { keys },
      [`/${tenant}/discovery/v2.0/keys`]: {
        keys: keys.map((key) => ({ ...key, issuer: this.v2Issuer })),
      },
    };
  }
}
