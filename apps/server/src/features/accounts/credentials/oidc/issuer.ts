import {
  decodeProtectedHeader,
  errors,
  type JWTPayload,
  jwtVerify,
  type JWTVerifyGetKey,
} from 'jose';
import type { Logger } from 'pino';
import { unavailable } from '#domain';
import type { OidcSettings } from '../../../../platform/settings/oidc-settings.js';
import { discover, fetchKeys, type Metadata } from './discovery.js';
import { requirePurpose } from './purpose.js';

/** Public-key algorithms only: with a shared secret, whoever can verify a token can make one. */
const ALGORITHMS = [
  ...['RS', 'PS', 'ES'].flatMap((family) => [256, 384, 512].map((bits) => `${family}${bits}`)),
  'EdDSA',
  'Ed25519',
];

/** How far the provider's clock may be ahead of ours. Expiry gets no such allowance. */
export const CLOCK_SKEW_SECONDS = 300;

/** Until there are any keys, a retry is due as soon as `Retry-After` says. */
const FIRST_KEYS_COOLDOWN_MS = 1000;

/** One configured issuer. Unlike jose's remote key set, it keeps its keys through an outage. */
export class Issuer {
  metadata: Metadata | null = null;
  private keys: JWTVerifyGetKey | null = null;
  private fetching: Promise<void> | null = null;
  private demandedAt = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private readonly stopped = new AbortController();

  constructor(
    readonly url: string,
    private readonly settings: OidcSettings,
    private readonly logger: Logger,
  ) {}

  /** Does not wait for the provider: the hub must start without it. */
  start(): void {
    void this.refresh();
    this.timer = setInterval(() => void this.refresh(), this.settings.keysRefreshMs).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.stopped.abort();
  }

  async ready(): Promise<void> {
    if (!this.keys) await this.demand();
  }

  async verify(token: string): Promise<JWTPayload> {
    await this.ready();
    try {
      return await this.check(token);
    } catch (error) {
      // A bad signature too: a provider that names no key id can replace its only key.
      const mayHaveRotated =
        error instanceof errors.JWKSNoMatchingKey ||
        (error instanceof errors.JWSSignatureVerificationFailed &&
          !decodeProtectedHeader(token).kid);
      if (!mayHaveRotated) throw error;
      await this.demand();
      return this.check(token);
    }
  }

  private async check(token: string): Promise<JWTPayload> {
    if (!this.keys || !this.metadata) {
      throw unavailable("The identity provider's keys could not be fetched. The log says why.");
    }
    const { payload, protectedHeader } = await jwtVerify(token, this.keys, {
      algorithms: ALGORITHMS,
      issuer: this.metadata.issuer,
      audience: this.settings.audiences,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_SKEW_SECONDS,
    });
    requirePurpose(protectedHeader.typ, payload, this.settings);
    return payload;
  }

  /** A fetch that a caller brings about. Anyone can, with a made-up token, so they are spaced out. */
  private async demand(): Promise<void> {
    if (this.fetching) return this.fetching;
    const cooldownMs = Math.min(
      this.settings.keysCooldownMs,
      this.keys ? Infinity : FIRST_KEYS_COOLDOWN_MS,
    );
    if (performance.now() - this.demandedAt < cooldownMs) return;
    this.demandedAt = performance.now();
    await this.refresh();
  }

  private refresh(): Promise<void> {
    return (this.fetching ??= this.fetch().finally(() => (this.fetching = null)));
  }

  private async fetch(): Promise<void> {
    const { signal } = this.stopped;
    this.metadata = await this.orLast(discover(this.url, signal), this.metadata);
    if (!this.metadata) return;
    this.keys = await this.orLast(fetchKeys(this.metadata.jwksUri, signal), this.keys);
  }

  private async orLast<T>(fetched: Promise<T>, last: T | null): Promise<T | null> {
    try {
      return await fetched;
    } catch (err) {
      if (!this.stopped.signal.aborted) {
        this.logger.warn({ issuer: this.url, err }, 'The identity provider could not be read');
      }
      return last;
    }
  }
}
