import { type FeedRow, invalid, invalidField, type Notification } from '#domain';
import { writeFrame } from './frames.js';
import { notificacionOf } from './notificacion.js';

const DIRECT = '/user/queue/notificacion';
const TRANSIENT = '/user/queue/notificacion/evento';

/** The subscriptions of one STOMP session, and the MESSAGE frames that a row makes for them. */
export class Queues {
  private readonly destinations = new Map<string, string>();
  private messages = 0;

  constructor(private readonly maxSubscriptions: number) {}

  subscribe(id: string, destination: string): void {
    if (destination !== DIRECT && destination !== TRANSIENT) {
      throw invalidField('destination', `must be ${DIRECT} or ${TRANSIENT}`);
    }
    if (this.destinations.has(id)) throw invalid(`The subscription "${id}" exists already.`);
    if (this.destinations.size >= this.maxSubscriptions) {
      throw invalid(`A connection may have at most ${this.maxSubscriptions} subscriptions.`);
    }
    this.destinations.set(id, destination);
  }

  unsubscribe(id: string): void {
    this.destinations.delete(id);
  }

  accepts(row: FeedRow): boolean {
    return row.kind === 'notification' && row.channel === null && this.wanting(row).length > 0;
  }

  framesFor(row: FeedRow): string[] {
    const notification = JSON.parse(row.payload) as Notification;
    const body = JSON.stringify(notificacionOf(notification, { delivered: false }));
    return this.wanting(row).map(([subscription, destination]) => {
      const headers = {
        destination,
        subscription,
        'message-id': `${notification.id}-${++this.messages}`,
        'content-type': 'application/json',
      };
      return writeFrame('MESSAGE', headers, body);
    });
  }

  private wanting({ transient }: FeedRow): [id: string, destination: string][] {
    return [...this.destinations].filter(([, destination]) => transient || destination === DIRECT);
  }
}
