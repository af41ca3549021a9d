import { WebSocketGateway } from '@nestjs/websockets';
import type { SocketDialect } from '../websocket/socket-connection.js';
import { textFrame } from '../websocket/wire.js';
import { PushGateway } from '../websocket/push-gateway.js';

const KLAXON: SocketDialect = {
  name: 'klaxon',
  accepts: ({ kind }) => kind !== 'notify',
  row: ({ org, kind, subject }) =>
    textFrame(
      JSON.stringify({
        org_id: org,
        kind: kind === 'notification' ? 'item.created' : kind,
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
