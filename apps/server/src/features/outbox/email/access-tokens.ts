import { isRecord } from '#domain';
import type { OAuthClient } from './mail-settings.js';

const TIMEOUT_MS = 10_000;
/** The share of its lifetime after which a token is renewed. */
const RENEW_AFTER = 0.9;

interface AccessToken {
  value: string;
  renewAt: number;
}

async function requestToken(client: OAuthClient): Promise<AccessToken> {
  const response = await fetch(client.tokenUrl, {
    method: 'POST',
    body: new URLSearchParams({
      grant_type: 'client_credentials',
      client_id: client.clientId,
      client_secret: client.clientSecret,
      scope: client.scope,
    }),
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const body: unknown = await response.json().catch(() => null);
  const { access_token: value, expires_in: seconds, error } = isRecord(body) ? body : {};
  if (typeof value !== 'string') {
    const reason = typeof error === 'string' ? ` (${error})` : '';
    throw new Error(`SMTP_OAUTH_TOKEN_URL responded ${response.status} with no token${reason}.`);
  }
  const lifetimeMs = (Number(seconds) || 0) * 1000;
  return { value, renewAt: Date.now() + lifetimeMs * RENEW_AFTER };
}

/** The mail server's tokens, by OAuth client credentials. All connections share one. */
export class AccessTokens {
  private current?: AccessToken;
  private renewal?: Promise<AccessToken>;

  constructor(private readonly client: OAuthClient) {}

  async get(wasRefused: boolean): Promise<string> {
    if (wasRefused || !this.current || this.current.renewAt <= Date.now()) {
      this.renewal ??= requestToken(this.client).finally(() => (this.renewal = undefined));
      this.current = await this.renewal;
    }
    return this.current.value;
  }
}
