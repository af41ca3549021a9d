import { Injectable } from '@nestjs/common';
import type { FeedKind, FeedRow, ResetReason } from '#domain';
import { Settings } from '../../platform/settings/settings.js';

const RESET = 'reset';
const POSITION = 'position';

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

/** Rows other than notifications, each of which is an event named for its kind. */
const OTHER_KINDS: FeedKind[] = ['notify', 'item.updated', 'item.answered'];

/** What the hub says to Socket.IO clients. */
@Injectable()
export class Packets {
  private readonly names: string[];
  private readonly kinds: Set<FeedKind>;
  private readonly shared = new WeakMap<FeedRow, string[]>();

  constructor({ env }: Settings) {
    const allowed = `event names other than ${RESERVED.join(', ')}`;
    const names = env.list('SOCKETIO_EVENTS', [], allowed, (name) =>
      RESERVED.includes(name) ? undefined : name,
    );
    this.names = names.length > 0 ? [...new Set(names)] : ['notification'];
    // A name in SOCKETIO_EVENTS carries notifications and nothing else.
    this.kinds = new Set(['notification', ...OTHER_KINDS.filter((it) => !names.includes(it))]);
  }

  /** A notification goes under each of its names, with `count`. Some kinds of row have no packet. */
  of(row: FeedRow, unread: number | undefined): string[] {
    if (!this.kinds.has(row.kind)) return [];
    let packets = this.shared.get(row);
    if (!packets) this.shared.set(row, (packets = this.encode(row)));
    if (row.kind !== 'notification' || unread === undefined) return packets;
    return packets.map((packet) => `${packet.slice(0, -'}]'.length)},"count":${unread}}]`);
  }

  reset(reason: ResetReason, cursor: string): string[] {
    return [event(RESET, JSON.stringify({ reason, cursor }))];
  }

  position(cursor: string): string[] {
    return this.names.includes(POSITION) ? [] : [event(POSITION, JSON.stringify({ cursor }))];
  }

  private encode({ kind, channel, payload, cursor }: FeedRow): string[] {
    if (kind === 'notify') return [event(kind, JSON.stringify({ channel, payload, cursor }))];
    const json = `${payload.slice(0, -1)},"cursor":"${cursor}"}`;
    return (kind === 'notification' ? this.names : [kind]).map((name) => event(name, json));
  }
}
