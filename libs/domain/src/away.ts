import { type Notification, type Priority, rankOf } from './notification.js';

/** The name of the planning rule that serves people. */
export const PEOPLE_RULE = 'people';

/** The ways to reach a user. Each is also a kind of outbox row. */
export type Medium = 'email' | 'push';

export const DIGESTS = ['off', 'hourly', 'daily'] as const;
export type Digest = (typeof DIGESTS)[number];

export interface PushSettings {
  enabled: boolean;
  minPriority: Priority;
}

export interface EmailSettings extends PushSettings {
  /** In milliseconds. */
  unreadFor: number;
  digest: Digest;
  digestAt: string;
}

export interface QuietHours {
  from: string;
  to: string;
}

/** How a user is reached outside the inbox. Times of day are "HH:MM" in `timeZone`. */
export interface AwaySettings {
  email: EmailSettings;
  push: PushSettings;
  quietHours: QuietHours | null;
  timeZone: string;
}

/** What a user, or an admin for the org, has set. */
export interface AwayChoices {
  email?: Partial<EmailSettings>;
  push?: Partial<PushSettings>;
  quietHours?: QuietHours | null;
  timeZone?: string;
}

const OFF: AwaySettings = {
  email: { enabled: false, minPriority: 'low', unreadFor: 0, digest: 'off', digestAt: '08:00' },
  push: { enabled: false, minPriority: 'low' },
  quietHours: null,
  timeZone: 'UTC',
};

/** Each field comes from the last of the layers that sets it. */
export function awaySettingsOf(...layers: AwayChoices[]): AwaySettings {
  return layers.reduce<AwaySettings>(
    (settings, layer) => ({
      ...settings,
      ...layer,
      email: { ...settings.email, ...layer.email },
      push: { ...settings.push, ...layer.push },
    }),
    OFF,
  );
}

/** All that decides how one user is reached. */
export interface Person {
  own: AwayChoices;
  defaults: AwayChoices;
  settings: AwaySettings;
  address: string | null;
  /** False for an address that its user typed at registration and has not confirmed. */
  isConfirmed: boolean;
}

/** Where a notification stands in one user's inbox. `hidden` is for one outside its audience. */
export type InboxStanding = 'unread' | 'hidden' | 'muted' | 'handled';

const STANDINGS: Record<InboxStanding, string | null> = {
  unread: null,
  hidden: 'The user may no longer read it.',
  muted: 'The user has muted it.',
  handled: 'The user has read it, or put it away.',
};

/** Why a medium carries nothing to this person, if it does not. */
export function reasonItIsOff(person: Person, medium: Medium): string | null {
  if (!person.settings[medium].enabled) return `The user has turned ${medium} off.`;
  if (medium === 'push') return null;
  if (person.address === null) return 'The user has no address.';
  return person.isConfirmed ? null : 'The address is not confirmed.';
}

export function reasonToSpare(
  person: Person,
  medium: Medium,
  { status, replacedBy, priority }: Notification,
  standing: InboxStanding,
): string | null {
  if (status !== 'open') return `It was ${replacedBy ? 'replaced' : status}.`;
  if (rankOf(priority) < rankOf(person.settings[medium].minPriority))
    return "It is below the user's minimum priority.";
  return reasonItIsOff(person, medium) ?? STANDINGS[standing];
}

export const MAX_PUSH_SUBSCRIPTIONS = 10;

/** One browser, as its push service knows it. The keys are in base64url. */
export interface PushSubscription {
  endpoint: string;
  p256dh: string;
  auth: string;
}
