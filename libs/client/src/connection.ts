import { RowcastError } from './error.js';
import type { RowFrame, ServerFrame } from './frames.js';
import { Link, type LinkSettings } from './link.js';
import type { ConnectionState } from './state.js';
import type { Stream } from './stream.js';

const ACK_DELAY_MS = 100;
const IDS_PER_ACK = 500;
const PASSING_FAULTS = ['unavailable', 'rate_limited', 'internal'];

function channelOf(frame: RowFrame): string | null {
  if (frame.type === 'notify') return frame.channel;
  if (frame.type === 'notification') return frame.data.channel;
  const isRevision = frame.kind === 'item.updated' || frame.kind === 'item.answered';
  return isRevision ? frame.data.channel : null;
}

/**
 * Carries streams that do not overlap on one socket. Cursors cannot be compared and the hub sends a
 * socket each row once, so only when a row has a single owner can every stream resume exactly.
 */
export class Connection {
  readonly streams = new Set<Stream>();
  readonly link: Link;
  /** A sender hears changes to their notifications whatever they subscribe to, so on any replay. */
  readonly #eventsHeard = new Set<string>();
  readonly #unacknowledged: string[] = [];

  constructor(settings: LinkSettings, onState: () => void) {
    this.link = new Link(settings, {
      onFrame: (frame) => this.#receive(frame),
      onState: (state) => {
        this.#follow(state);
        onState();
      },
    });
    this.link.connect();
  }

  accepts(stream: Stream): boolean {
    // What this socket has already carried would be missing from a replay on it.
    const replays = stream.cursor !== undefined;
    return !replays && ![...this.streams].some((it) => it.overlaps(stream));
  }

  add(stream: Stream): void {
    this.streams.add(stream);
    if (this.link.state.status === 'connected') this.link.send(stream.subscribeFrame());
    else if (this.link.state.status === 'unauthorized') this.link.connect();
  }

  remove(stream: Stream): void {
    this.streams.delete(stream);
    if (this.streams.size === 0) this.close();
    else for (const channel of stream.topics) this.link.send({ type: 'unsubscribe', channel });
  }

  close(): void {
    this.#acknowledge();
    this.link.close();
  }

  acknowledgeSoon(ids: string[]): void {
    if (this.#unacknowledged.length === 0) setTimeout(() => this.#acknowledge(), ACK_DELAY_MS);
    for (const id of ids) this.#unacknowledged.push(id);
  }

  #acknowledge(): void {
    while (this.link.state.status === 'connected' && this.#unacknowledged.length > 0) {
      this.link.send({ type: 'ack', ids: this.#unacknowledged.splice(0, IDS_PER_ACK) });
    }
  }

  #follow({ status, error }: ConnectionState): void {
    this.#acknowledge();
    for (const stream of this.streams) {
      stream.confirmed = false;
      if (status === 'connected') this.link.send(stream.subscribeFrame());
      if (status === 'unauthorized' && error) stream.refuse(error);
    }
  }

  #find(fits: (stream: Stream) => boolean): Stream | undefined {
    for (const stream of this.streams) if (fits(stream)) return stream;
    return undefined;
  }

  #receive(frame: ServerFrame): void {
    switch (frame.type) {
      case 'notification':
      case 'notify':
      case 'event':
        this.#deliver(frame);
        break;
      case 'subscribed':
        this.#find(({ ref }) => ref === frame.ref)?.confirm(frame.cursor);
        break;
      case 'position':
        for (const stream of this.streams) if (stream.confirmed) stream.cursor = frame.cursor;
        if ([...this.streams].every((it) => it.confirmed)) this.#eventsHeard.clear();
        break;
      case 'reset':
        // The frame does not say whose cursor failed, so any stream not at the head may have a gap.
        for (const stream of this.streams) {
          if (!stream.confirmed || stream.cursor === frame.cursor) continue;
          stream.cursor = frame.cursor;
          stream.deliver(frame);
        }
        break;
      case 'error': {
        const stream = this.#find(({ ref }) => ref === frame.ref);
        const error = new RowcastError(frame.message, frame);
        // A subscribe that failed for a passing reason is sent again, on a new socket.
        if (stream && PASSING_FAULTS.includes(frame.code)) this.link.restart(error);
        else stream?.refuse(error);
      }
    }
  }

  #deliver(frame: RowFrame): void {
    const channel = channelOf(frame) ?? '';
    const stream = this.#find(({ wide, topics }) => wide || topics.includes(channel));
    // Without a cursor it is not confirmed yet, and the row was meant for one that has left.
    if (stream?.cursor === undefined) return;
    if (frame.type === 'event' && !stream.wide) {
      if (this.#eventsHeard.has(frame.cursor)) return;
      this.#eventsHeard.add(frame.cursor);
    }
    if (frame.type === 'notification' && !frame.data.transient && stream.acknowledges) {
      this.acknowledgeSoon([frame.data.id]);
    }
    if (stream.confirmed) stream.cursor = frame.cursor;
    stream.deliver(frame);
  }
}
