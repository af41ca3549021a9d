import { Injectable } from '@nestjs/common';
import type { FeedRow, ResetReason } from '#domain';
import { Settings } from '../../platform/settings/settings.js';

const RESET = 'reset';

/** A client would take an event of these names for its library's own, or for ours. */
const RESERVED = [
  'connect',
  'connect_error',
  'disconnect',
  'disconnecting',
  'newListener',
  'removeListener',
  RESET,
];

/** An EVENT packet of the main namespace. `emit` would write the same JSON anew for each client. */
const event = (name: string, json: string): string => `2[${JSON.stringify(name)},${json}]`;

/** What the hub says to Socket.IO clients. */
@Injectable()
export class Packets {
  private readonly names: string[];
  private readonly shared = new WeakMap<FeedRow, string[]>();

  constructor({ env }: Settings) {
    const allowed = `event names other than ${RESERVED.join(', ')}`;
    const names = env.list('SOCKETIO_EVENTS', [], allowed, (name) =>
      RESERVED.includes(name) ? undefined : name,
    );
    this.names = names.length > 0 ? [...new Set(names)] : ['notification'];
  }

  /** The notification under each of its names, with `count` if it is direct. */
  of(row: FeedRow, unread: number | undefined): string[] {
    if (row.recipientId !== null && unread !== undefined) {
      return this.encode(row, `,"count":${unread}`);
    }
    let packets = this.shared.get(row);
    if (!packets) this.shared.set(row, (packets = this.encode(row, '')));
    return packets;
  }

  reset(reason: ResetReason, cursor: string): string {
    return event(RESET, JSON.stringify({ reason, cursor }));
  }

  private encode({ payload, cursor }: FeedRow, more: string): string[] {
    const json = `${payload.slice(0, -1)},"cursor":"${cursor}"${more}}`;
    return this.names.map((name) => event(name, json));
  }
}
