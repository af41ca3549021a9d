import { WebSocketGateway } from '@nestjs/websockets';
import type { FeedKind } from '#domain';
import type { SocketDialect } from '../websocket/socket-connection.js';
import { textFrame } from '../websocket/wire.js';
import { PushGateway } from '../websocket/push-gateway.js';

/** Klaxon has no kind for a snooze, but its clients must fetch the item again. */
const RENAMED: Partial<Record<FeedKind, string>> = {
  notification: 'item.created',
  'item.snoozed': 'item.updated',
  'item.unsnoozed': 'item.updated',
};

const KLAXON: SocketDialect = {
  name: 'klaxon',
  accepts: ({ kind }) => kind !== 'notify',
  row: ({ org, kind, subject }) =>
    textFrame(
      JSON.stringify({
        org_id: org,
        kind: RENAMED[kind] ?? kind,
        id: subject,
      }),
    ),
  closesOnError: true,
};

/** Tells a client only that an item changed. It fetches the item itself. */
@WebSocketGateway({ path: '/api/ws' })
export class KlaxonGateway extends PushGateway {
  protected readonly dialect = KLAXON;
}
