import { randomBytes } from 'node:crypto';

/** By this a proxy, such as that of deploy/nginx.conf, knows what to keep out of its log. */
const PREFIX = 'rch_';

/** 192 random bits, so a fast hash is enough. */
export const newSecret = (): string => PREFIX + randomBytes(24).toString('hex');

/** Some bodies quote the URL that they are sent to, as GitHub's first does. A channel's readers must not see it. */
export function withoutSecret(body: Buffer, secret: string): Buffer {
  if (!body.includes(secret)) return body;
  return Buffer.from(body.toString('latin1').replaceAll(secret, `${PREFIX}hidden`), 'latin1');
}
