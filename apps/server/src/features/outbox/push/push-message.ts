import { createECDH, createHash } from 'node:crypto';
import type { Notification, Priority, PushSubscription } from '#domain';
import type { Links } from '../../../platform/http/links.js';
import { cut, jsonBytes } from '../cut.js';
import { consoleUrl, linked } from '../people/linked.js';

/** Encrypted, this is the 4,096 bytes that every push service takes. */
const MAX_PLAINTEXT_BYTES = 3993;
const MAX_TITLE_BYTES = 600;
const MAX_URL_BYTES = 2048;

/** How long a service keeps it for a browser that is off. */
const TTL_SECONDS = 86_400;

const URGENCIES: Record<Priority, string> = {
  low: 'low',
  medium: 'normal',
  high: 'high',
  critical: 'high',
};

/** The same for all that replace one another. A Topic is at most 32 characters of base64url. */
function topicOf(org: string, { key, channel, recipient }: Notification): string | undefined {
  if (key === undefined) return undefined;
  const hash = createHash('sha256').update(JSON.stringify([org, channel, recipient, key]));
  return hash.digest('base64url').slice(0, 32);
}

export function pushMessage(
  org: string,
  notification: Notification,
  links: Links,
): { headers: Record<string, string>; json: string } {
  const { id, title, message, priority, url } = linked(notification, links);
  const topic = topicOf(org, notification);
  const fields = {
    title: cut(title, MAX_TITLE_BYTES, jsonBytes),
    body: '',
    url: jsonBytes(url) <= MAX_URL_BYTES ? url : consoleUrl(notification, links),
    tag: topic ?? id,
    id,
    priority,
  };
  const room = MAX_PLAINTEXT_BYTES - Buffer.byteLength(JSON.stringify(fields));
  return {
    headers: { ttl: String(TTL_SECONDS), urgency: URGENCIES[priority], ...(topic && { topic }) },
    json: JSON.stringify({ ...fields, body: cut(message, room, jsonBytes) }),
  };
}

/** As RFC 8291 says, with a new key for each message. */
export async function encrypt(json: string, { p256dh, auth }: PushSubscription): Promise<Buffer> {
  const { default: ece } = await import('http_ece');
  const privateKey = createECDH('prime256v1');
  privateKey.generateKeys();
  return ece.encrypt(Buffer.from(json), {
    version: 'aes128gcm',
    privateKey,
    dh: p256dh,
    authSecret: auth,
  });
}
