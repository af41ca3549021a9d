import type { RowcastError } from './error.js';
import type { ClientFrame, EventFrame, NotifyFrame, ResetFrame, RowFrame } from './frames.js';
import type { Notification } from './model.js';

/** The topic for everything whose audience the user is in. */
export const ALL = '*';
/** The topic for the user's inbox: direct notifications and channels, less their preferences. */
export const INBOX = '@inbox';

export interface Handlers {
  /** Tells the hub that each notification arrived, which marks it delivered for this user. */
  acknowledge?: boolean;
  onNotification?: (notification: Notification, cursor: string) => void;
  onEvent?: (event: EventFrame) => void;
  onNotify?: (notify: NotifyFrame) => void;
  onReset?: (reset: ResetFrame) => void;
  /** The hub has confirmed the subscription: called once, not after each reconnection. */
  onReady?: () => void;
  /** A channel was refused, or the credential was. */
  onError?: (error: RowcastError) => void;
}

/** Spells topics as the hub does, so that its frames can be matched to them. */
export function normalizeTopics(topics: string | readonly string[]): string[] {
  const names = [topics].flat().map((it) => it.trim().replace(/[A-Z]/g, (c) => c.toLowerCase()));
  if (names.length === 0 || names.includes('')) throw new TypeError('Name a channel to listen to.');
  return names.includes(ALL) ? [ALL] : [...new Set(names)].sort();
}

/** All that one subscribe frame names, with the cursor from which it can be resumed. */
export class Stream {
  static #count = 0;
  /** The hub repeats it in its replies. */
  readonly ref = ++Stream.#count;
  readonly listeners = new Set<Handlers>();
  /** The hub decides which channels these cover, so they may overlap with any other stream. */
  readonly wide: boolean;
  /** Whether the hub has confirmed it on the current socket. */
  confirmed = false;
  ready = false;
  readonly #refusedTopics = new Set<string>();

  constructor(
    readonly topics: string[],
    public cursor: string | undefined,
  ) {
    this.wide = topics.includes(ALL) || topics.includes(INBOX);
  }

  /** Whether the hub refused all that it names, so that it will never be ready. */
  get refused(): boolean {
    return this.#refusedTopics.size === this.topics.length;
  }

  get acknowledges(): boolean {
    return [...this.listeners].some((it) => it.acknowledge);
  }

  overlaps(other: Stream): boolean {
    return this.wide || other.wide || this.topics.some((topic) => other.topics.includes(topic));
  }

  subscribeFrame(): ClientFrame {
    const { ref, cursor: since } = this;
    if (this.topics.includes(ALL)) return { type: 'subscribe_all', since, ref };
    const channels = this.topics.filter((topic) => topic !== INBOX);
    return {
      type: 'subscribe',
      channels: channels.length > 0 ? channels : undefined,
      inbox: this.wide || undefined,
      since,
      ref,
    };
  }

  confirm(cursor: string): void {
    this.confirmed = true;
    this.#refusedTopics.clear();
    this.cursor ??= cursor;
    if (this.ready) return;
    this.ready = true;
    this.tell((it) => it.onReady?.());
  }

  refuse(error: RowcastError): void {
    for (const topic of error.channel ? [error.channel] : this.topics) {
      this.#refusedTopics.add(topic);
    }
    this.tell((it) => it.onError?.(error));
  }

  deliver(frame: RowFrame | ResetFrame): void {
    this.tell((it) => {
      if (frame.type === 'notification') it.onNotification?.(frame.data, frame.cursor);
      else if (frame.type === 'event') it.onEvent?.(frame);
      else if (frame.type === 'notify') it.onNotify?.(frame);
      else it.onReset?.(frame);
    });
  }

  /** A handler that throws is reported as uncaught, without costing the others their frame. */
  tell(call: (handlers: Handlers) => void): void {
    for (const handlers of [...this.listeners]) {
      try {
        call(handlers);
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
