import type { Audience } from '../load/audience.js';
import { message } from '../load/message.js';
import type { User } from '../servers/rowcast-api.js';
import type { Hub } from '../servers/hub.js';
import type { Stage } from './stage.js';

/** Users who have gone offline with a cursor each, and the messages that they have missed since. */
export class Backlog {
  private readonly missed: number[] = [];

  private constructor(
    private readonly stage: Stage,
    private readonly hub: Hub,
    private readonly users: User[],
    private readonly cursors: (string | undefined)[],
  ) {}

  static async begin(stage: Stage, hub: Hub, users: User[]): Promise<Backlog> {
    const audience = stage.audience();
    await audience.join(users.map((user) => hub.toChannel(user)));
    audience.leave();
    return new Backlog(stage, hub, users, audience.cursors);
  }

  /** Publishes the messages numbered from `from` up to `to`, which all of `backlogs` miss. */
  static async grow(hub: Hub, backlogs: Backlog[], from: number, to: number): Promise<void> {
    const bodies: string[] = [];
    for (let sequence = from; sequence < to; sequence++) {
      bodies.push(message(sequence));
      for (const { missed } of backlogs) missed.push(sequence);
    }
    await hub.api.publishAll(bodies, hub.publishing.token);
  }

  /** Reconnects everyone at once and waits until all have caught up. */
  async catchUp(onceSubscribed?: (audience: Audience) => Promise<void>): Promise<void> {
    const audience = this.stage.audience();
    for (const sequence of this.missed) audience.expect(sequence);
    const resumed = this.users.map((user, index) => this.hub.toChannel(user, this.cursors[index]));
    await audience.join(resumed, resumed.length);
    await onceSubscribed?.(audience);
    await audience.verify();
    audience.leave();
  }
}
