import { invalidField } from './errors.js';
import { type Notification, type Priority, rankOf } from './notification.js';

export const DESTINATION_TYPES = ['webhook', 'slack', 'teams', 'email'] as const;
export type DestinationType = (typeof DESTINATION_TYPES)[number];

/** Every destination hears the first, whether or not it names it. */
export const DESTINATION_EVENTS = [
  'notification.created',
  'item.updated',
  'item.answered',
  'notify',
] as const;
export type DestinationEvent = (typeof DESTINATION_EVENTS)[number];

export const MAX_DESTINATIONS = 100;

/** The name of the planning rule that serves destinations. */
export const DESTINATIONS_RULE = 'destinations';

/** What an admin chooses. */
export interface DestinationSettings {
  name: string;
  type: DestinationType;
  /** A secret: whoever knows a chat's URL can post to it. Null for email. */
  url: string | null;
  to: string[];
  /** None means every open channel. */
  channels: string[];
  events: DestinationEvent[];
  minPriority: Priority;
  /** 0 sends at once. */
  unreadForMs: number;
}

export interface Destination extends DestinationSettings {
  id: string;
  org: string;
  /** It hears the feed rows after this one. */
  since: number;
  secret: string;
  /** After a rotation it signs too, until that time. */
  oldSecret: string | null;
  oldSecretUntil: number | null;
  /** Null while it is enabled. */
  disabledReason: string | null;
  createdAt: string;
}

export function checkDestination({ type, url, to, events }: DestinationSettings): void {
  const given = { url: url !== null, to: to.length > 0 };
  const [needed, other] = type === 'email' ? (['to', 'url'] as const) : (['url', 'to'] as const);
  if (!given[needed]) throw invalidField(needed, `is required for the type ${type}`);
  if (given[other]) throw invalidField(other, `is not for the type ${type}`);
  if (type !== 'webhook' && events.includes('notify'))
    throw invalidField('events', 'may hold notify only for a webhook');
}

/** Something that happened. A direct notification has no channel, and a bare notify no rank. */
export interface Occurrence {
  event: DestinationEvent;
  channel: string | null;
  isPrivate: boolean;
  rank: number | null;
}

export function hears(destination: DestinationSettings, occurrence: Occurrence): boolean {
  const { channels, events, minPriority } = destination;
  const { event, channel, isPrivate, rank } = occurrence;
  return (
    channel !== null &&
    (channels.length > 0 ? channels.includes(channel) : !isPrivate) &&
    (event === 'notification.created' || events.includes(event)) &&
    (rank === null || rank >= rankOf(minPriority))
  );
}

/** How the subject of a destination's row stands when the row is due. */
export interface Standing extends Omit<Occurrence, 'rank'> {
  notification: Notification | null;
  /** By anyone. It is looked up only for a destination that waits. */
  isRead: boolean;
}

export function reasonToSkip(destination: DestinationSettings, standing: Standing): string | null {
  const { event, notification, isRead } = standing;
  const isNews = event === 'notification.created';
  const rank = isNews && notification ? rankOf(notification.priority) : null;
  if (!hears(destination, { ...standing, rank })) return 'The destination no longer hears it.';
  if (!isNews) return null;
  if (!notification) return 'The notification is gone.';
  if (notification.replacedBy) return 'It was replaced.';
  if (notification.status === 'withdrawn') return 'It was withdrawn.';
  if (destination.unreadForMs === 0) return null;
  if (notification.status === 'answered') return 'It was answered.';
  return isRead ? 'It was read.' : null;
}
