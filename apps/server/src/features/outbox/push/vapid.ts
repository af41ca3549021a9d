import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
} from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { SignJWT } from 'jose';
import { LRUCache } from 'lru-cache';
import { AwayStore, HOUR_MS } from '#domain';
import { Settings } from '../../../platform/settings/settings.js';
import { Mailer } from '../email/mailer.js';
import { remembered } from '../people/remembered.js';

/** Apple asks that a token be reused for an hour at least. None may last for more than a day. */
const REUSE_MS = 6 * HOUR_MS;
const LIFETIME = '12h';

const POINT_BYTES = 65;

/** Apple refuses a contact whose host is local. */
const PUBLIC_HOST = /\.(?!(localhost|local|internal|invalid)$)[a-z][a-z\d-]*$/i;

function newKey(): string {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  return privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}

/** How the hub proves to push services that it is the one that a browser subscribed to (RFC 8292). */
@Injectable()
export class Vapid {
  readonly keys = remembered(async (): Promise<{ privateKey: KeyObject; publicKey: string }> => {
    const privateKey = createPrivateKey(await this.away.secret('push_key', newKey));
    const spki = createPublicKey(privateKey).export({ type: 'spki', format: 'der' });
    return { privateKey, publicKey: spki.subarray(-POINT_BYTES).toString('base64url') };
  });

  private readonly headers = new LRUCache<string, string>({
    max: 1000,
    ttl: REUSE_MS,
    fetchMethod: (origin) => this.sign(origin),
  });

  constructor(
    private readonly away: AwayStore,
    private readonly settings: Settings,
    private readonly mailer: Mailer,
  ) {}

  authorization(endpoint: string): Promise<string> {
    return this.headers.forceFetch(new URL(endpoint).origin);
  }

  private async sign(origin: string): Promise<string> {
    const { privateKey, publicKey } = await this.keys();
    const token = await new SignJWT({ aud: origin, sub: this.contact() })
      .setProtectedHeader({ alg: 'ES256', typ: 'JWT' })
      .setExpirationTime(LIFETIME)
      .sign(privateKey);
    return `vapid t=${token}, k=${publicKey}`;
  }

  private contact(): string {
    const site = URL.parse(this.settings.publicUrl ?? '');
    if (site?.protocol === 'https:' && PUBLIC_HOST.test(site.hostname)) return site.origin;
    const addresses = [this.mailer.settings?.from.address ?? '', this.settings.adminEmail];
    const address = addresses.find((it) => PUBLIC_HOST.test(it));
    return `mailto:${address ?? 'admin@example.com'}`;
  }
}
