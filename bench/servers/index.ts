import { earlierRowcast } from './earlier.js';
import { nchan } from './nchan.js';
import { postgres } from './postgres.js';
import { rowcast, rowcastOnPostgres } from './rowcast.js';
import type { Server, ServerName } from './server.js';
import { socketIo } from './socket-io.js';
import { uWebSockets } from './uwebsockets.js';

export function serversFor(against: string | undefined): Record<ServerName, Server> {
  return {
    rowcast,
    'rowcast-pg': rowcastOnPostgres,
    earlier: earlierRowcast(against),
    uws: uWebSockets,
    nchan,
    socketio: socketIo,
    postgres,
  };
}
