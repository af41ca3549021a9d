import { createLocalJWKSet, type JWTVerifyGetKey } from 'jose';
import { isRecord } from '#domain';
import { isSecureUrl } from '../../../../platform/settings/oidc-settings.js';

const TIMEOUT_MS = 5000;

/** What the hub uses of a provider's discovery document. */
export interface Metadata {
  issuer: string;
  jwksUri: string;
  authorizationEndpoint: string | null;
  tokenEndpoint: string | null;
}

/** Providers differ on the last slash of an issuer, and people drop it. */
export const withoutSlash = (issuer: string): string => issuer.replace(/\/$/, '');

const secureUrlOf = (value: unknown): string | null =>
  typeof value === 'string' && isSecureUrl(value) ? value : null;

async function fetchObject(url: string, stopped: AbortSignal): Promise<Record<string, unknown>> {
  // Not AbortSignal.timeout: inside AbortSignal.any, Node 20 may collect it before it fires.
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(new Error(`${url} did not respond.`)), TIMEOUT_MS);
  try {
    const response = await fetch(url, {
      headers: { accept: 'application/json' },
      redirect: 'manual',
      signal: AbortSignal.any([stopped, deadline.signal]),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${url} responded with ${response.status}.`);
    const body: unknown = text.trimStart().startsWith('{') ? JSON.parse(text) : null;
    if (!isRecord(body)) throw new Error(`${url} did not respond with a JSON object.`);
    return body;
  } finally {
    clearTimeout(timer);
  }
}

export async function discover(configured: string, stopped: AbortSignal): Promise<Metadata> {
  const url = `${withoutSlash(configured)}/.well-known/openid-configuration`;
  const document = await fetchObject(url, stopped);
  const issuer = String(document.issuer);
  if (issuer.includes('{tenantid}')) {
    throw new Error(`${configured} stands for every tenant. Put your tenant's id in OIDC_ISSUER.`);
  }
  if (withoutSlash(issuer) !== withoutSlash(configured)) {
    throw new Error(`${url} names the issuer ${issuer}. Put that in OIDC_ISSUER.`);
  }
  const jwksUri = secureUrlOf(document.jwks_uri);
  if (!jwksUri) throw new Error(`${url} has no https:// jwks_uri.`);
  return {
    issuer,
    jwksUri,
    authorizationEndpoint: secureUrlOf(document.authorization_endpoint),
    tokenEndpoint: secureUrlOf(document.token_endpoint),
  };
}

export async function fetchKeys(url: string, stopped: AbortSignal): Promise<JWTVerifyGetKey> {
  const { keys } = await fetchObject(url, stopped);
  if (!Array.isArray(keys) || keys.length === 0) throw new Error(`${url} lists no keys.`);
  return createLocalJWKSet({ keys: keys.filter(isRecord) });
}
