import { ECDH } from 'node:crypto';
import { ApiProperty } from '@nestjs/swagger';
import { ValidateBy } from 'class-validator';
import { field, type FieldKind, type FieldOptions } from '../../../platform/input/field.js';
import { Ignored, JsonObject, Nested, Text } from '../../../platform/input/fields.js';

const EXAMPLE_KEY =
  'BGsX0fLhLEJH-Lzm5WOkQPJ3A32BLeszoPShOUXYmMKWT-NC4v4af5uO5-tKfA-eFivOM1drMV7Oy7ZAaDe_UfU';

function isPoint(bytes: Buffer): boolean {
  try {
    return bytes.length === 65 && bytes.equals(ECDH.convertKey(bytes, 'prime256v1') as Buffer);
  } catch {
    return false;
  }
}

/** In either alphabet of base64, with or without padding. */
function Bytes(
  what: string,
  holds: (bytes: Buffer) => boolean,
  options: FieldOptions,
): PropertyDecorator {
  const validate = (value: unknown): boolean =>
    typeof value === 'string' &&
    /^[\w+/-]{1,100}={0,2}$/.test(value) &&
    holds(Buffer.from(value, 'base64url'));
  const kind: FieldKind = {
    schema: { type: String },
    clean: (value) => value,
    rules: (saying) => [
      ValidateBy(
        { name: 'isBytes', validator: { validate } },
        saying(`must be ${what}, in base64url`),
      ),
    ],
  };
  return field(kind, options);
}

class PushKeysDto {
  @Bytes('a P-256 public key', isPoint, {
    description: "The browser's public key.",
    example: EXAMPLE_KEY,
  })
  p256dh!: string;

  @Bytes('16 bytes', ({ length }) => length === 16, {
    description: "The browser's secret.",
    example: 'c2l4dGVlbiBieXRlcyBvaw',
  })
  auth!: string;
}

class Endpoint {
  @Text({
    description:
      "At a browser's push service, or a host in OUTBOUND_ALLOW. It is never shown again.",
    example: 'https://fcm.googleapis.com/wp/abc123',
    max: 2048,
  })
  endpoint!: string;

  @Ignored('the push service says when a subscription has ended.') expirationTime?: string;
}

export class SubscribeBody extends Endpoint {
  @Nested(PushKeysDto, { description: 'What each push is encrypted for.' }) keys!: PushKeysDto;
}

export class UnsubscribeBody extends Endpoint {
  @JsonObject({ description: 'Ignored: the endpoint says which it is.', optional: true })
  keys?: object;
}

export class PushKeyDto {
  @ApiProperty({
    description: "In base64url, for a browser's `applicationServerKey`.",
    example: EXAMPLE_KEY,
  })
  publicKey!: string;
}
