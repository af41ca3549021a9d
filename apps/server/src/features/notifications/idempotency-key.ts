import type { IncomingHttpHeaders } from 'node:http';
import { ApiHeader } from '@nestjs/swagger';
import { invalidField } from '#domain';

export const MAX_KEY_LENGTH = 255;
const HEADER = 'Idempotency-Key';

export const TakesIdempotencyKey = (): MethodDecorator =>
  ApiHeader({
    name: HEADER,
    description:
      'For 24 hours, repeating it with the same account returns the first result and publishes nothing.',
    required: false,
    schema: { type: 'string', maxLength: MAX_KEY_LENGTH },
  });

export function idempotencyKey({
  'idempotency-key': key,
}: IncomingHttpHeaders): string | undefined {
  if (typeof key !== 'string' || key === '') return undefined;
  if (key.length > MAX_KEY_LENGTH) {
    throw invalidField(HEADER, `must be at most ${MAX_KEY_LENGTH} characters`);
  }
  return key;
}
