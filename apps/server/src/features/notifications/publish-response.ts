// The envelope, around JSON that was already written for the database.
import type { JsonResponse } from '../../platform/http/envelope.js';
import type { Published } from './publisher.js';

const START = '{"success":true,"data":';

const endOf = ({ cursor, replayed }: Published): string =>
  `,"meta":{"cursor":"${cursor}"${replayed ? ',"replayed":true' : ''}}}`;

const statusOf = ({ isScheduled }: Published): number => (isScheduled ? 202 : 201);

export function responseToOne(published: Published): JsonResponse {
  const body = `${START}${published.payloads[0] ?? 'null'}${endOf(published)}`;
  return { status: statusOf(published), body };
}

/** As bytes, since one long text would be copied four times on its way to the socket. */
export function responseToBatch(published: Published): JsonResponse {
  const items = published.payloads.flatMap((payload, at) => (at === 0 ? payload : [',', payload]));
  const parts = [`${START}[`, ...items, `]${endOf(published)}`];
  const body = Buffer.allocUnsafe(parts.reduce((sum, part) => sum + Buffer.byteLength(part), 0));
  let length = 0;
  for (const part of parts) length += body.write(part, length);
  return { status: statusOf(published), body };
}
