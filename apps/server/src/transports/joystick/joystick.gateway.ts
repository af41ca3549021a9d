import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import type { WebSocket } from 'ws';
import type { Notification } from '#domain';
import type { SocketDialect } from '../websocket/socket-connection.js';
import { textFrame } from '../websocket/wire.js';
import { PushGateway } from '../websocket/push-gateway.js';

function payloadOf(notification: Notification): object {
  const { id, type, title, message, createdAt, sender, source, dismissible } = notification;
  return {
    id,
    type,
    title,
    message,
    timestamp: Date.parse(createdAt),
    userId: sender?.id ?? 'system',
    deviceId: source ?? undefined,
    dismissible,
  };
}

const JOYSTICK: SocketDialect = {
  name: 'joystick',
  accepts: ({ kind }) => kind === 'notification',
  row(row) {
    const payload = payloadOf(JSON.parse(row.payload) as Notification);
    return textFrame(JSON.stringify({ type: 'notification', payload }));
  },
};

@WebSocketGateway({ path: '/ws/notifications' })
export class JoystickGateway extends PushGateway {
  protected readonly dialect = JOYSTICK;

  @SubscribeMessage('ping')
  async ping(ws: WebSocket): Promise<void> {
    (await this.connectionOf(ws)).reply({ type: 'pong' });
  }
}
