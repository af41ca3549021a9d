// The frames of /ws and /api/stream, for the OpenAPI document.
import type { Type } from '@nestjs/common';
import { getSchemaPath, type SchemaObject } from '@nestjs/swagger';
import { ERROR_CODES, type ResetReason } from '#domain';
import { NotificationDto } from '../../features/notifications/responses.dto.js';
import type { Schema } from '../../platform/http/exact-schema.js';
import { EXAMPLE_CURSOR } from '../../platform/http/examples.js';
import type { Frames } from '../../platform/http/openapi.js';
import {
  AckFrame,
  AuthFrame,
  PublishFrame,
  SubscribeAllFrame,
  SubscribeFrame,
  UnsubscribeFrame,
} from './frames.dto.js';

type Fields = Record<string, Schema>;

const named = (schema: Type | string): Schema => ({ $ref: getSchemaPath(schema) });
const among = (...values: string[]): Schema => ({ type: 'string', enum: values });

const text: Schema = { type: 'string' };
const cursor: Schema = { ...text, description: 'Where to resume.', example: EXAMPLE_CURSOR };
const ref: Schema = { oneOf: [{ type: 'number' }, text], description: 'As the client sent it.' };
const notification = named(NotificationDto);

function frame(type: string, required: Fields, optional: Fields = {}): SchemaObject {
  const properties = { type: among(type), ...required };
  return {
    type: 'object',
    required: Object.keys(properties),
    properties: { ...properties, ...optional },
  };
}

/** Only `x-websocket` refers to these. Redocly does not look there, and keeps what has an `allOf`. */
const union = (description: string, oneOf: Schema[]): SchemaObject => ({
  description,
  allOf: [{ oneOf }],
});

const SERVER_FRAMES = {
  ConnectedFrame: frame('connected', { clientId: text }),
  SubscribedFrame: frame('subscribed', { channel: text, cursor }, { ref }),
  UnsubscribedFrame: frame('unsubscribed', { channel: text }, { ref }),
  PublishedFrame: frame(
    'published',
    { data: { allOf: [notification], nullable: true }, cursor },
    { ref },
  ),
  PongFrame: frame('pong', {}, { ref }),
  NotificationFrame: frame('notification', { data: notification, cursor }),
  NotifyFrame: frame('notify', { channel: text, payload: text, cursor }),
  EventFrame: frame('event', {
    kind: { ...text, description: 'Pass over kinds that you do not know.', example: 'item.viewed' },
    id: text,
    data: {
      type: 'object',
      additionalProperties: true,
      description: 'For `item.updated` and `item.answered`, the notification; else what changed.',
    },
    cursor,
  }),
  PositionFrame: frame('position', { cursor }),
  ResetFrame: frame('reset', {
    reason: among(...(['pruned', 'unknown'] satisfies ResetReason[])),
    cursor,
  }),
  ErrorFrame: frame(
    'error',
    { code: among(...ERROR_CODES), message: text },
    {
      channel: text,
      fields: { type: 'object', additionalProperties: text },
      retryAfter: { type: 'integer', description: 'Seconds to wait.' },
      ref,
    },
  ),
};

const CLIENT_FRAMES = {
  auth: AuthFrame,
  subscribe: SubscribeFrame,
  subscribe_all: SubscribeAllFrame,
  unsubscribe: UnsubscribeFrame,
  publish: PublishFrame,
  ack: AckFrame,
};

export const FRAMES: Frames = {
  models: Object.values(CLIENT_FRAMES),
  schemas: {
    ...SERVER_FRAMES,
    ServerFrame: union(
      'What the hub sends on `/ws`, and as the data of each event of `/api/stream`.',
      Object.keys(SERVER_FRAMES).map(named),
    ),
    ClientFrame: union('What a client sends on `/ws`.', [
      ...Object.entries(CLIENT_FRAMES).map(([type, dto]) => ({
        allOf: [named(dto), frame(type, {})],
      })),
      frame('ping', {}, { ref }),
    ]),
  },
};
