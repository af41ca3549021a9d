import type { Actor, Reader } from '../accounts.js';
import type { AwayChoices, InboxStanding, Medium, Person, PushSubscription } from '../away.js';
import type { Notification } from '../notification.js';

/** What people and admins set. A change has the rows that wait for them judged again. */
export abstract class AwayStore {
  /** Null unless the account is a user. */
  abstract find(user: Reader): Promise<Person | null>;
  abstract replace(user: Reader, choices: AwayChoices): Promise<void>;
  abstract defaults(org: string): Promise<AwayChoices>;
  abstract replaceDefaults(actor: Actor, choices: AwayChoices): Promise<void>;

  /** Turns the user's email off, if that is still their address. */
  abstract stopMail(user: Reader, address: string): Promise<void>;

  /** Adds the mail to the outbox, or throws if there were too many. */
  abstract requestConfirmation(user: Reader, now: number): Promise<void>;
  abstract confirm(user: Reader, address: string): Promise<void>;

  /** Beyond MAX_PUSH_SUBSCRIPTIONS, the one that was renewed longest ago goes. */
  abstract subscribe(user: Reader, subscription: PushSubscription): Promise<void>;
  abstract unsubscribe(user: Reader, endpoint: string): Promise<void>;
  abstract subscription(user: Reader, id: string): Promise<PushSubscription | null>;

  /** The first replica to ask makes and stores it. Every other gets that one. */
  abstract secret(name: 'mail_link_secret' | 'push_key', make: () => string): Promise<string>;
}

/** A user who has a notification unread, and had a medium on when it was committed. */
export interface Reachable extends Person {
  id: string;
  hadOn: Record<Medium, boolean>;
  subscriptions: { id: string; endpoint: string }[];
}

/** One notification's mail to one user. Critical mail is counted, and gathered, apart from the rest. */
export interface Mailing {
  user: Reader;
  rowId: string;
  seq: number;
  isCritical: boolean;
}

export interface DigestContents {
  /** The most urgent first, and then the newest. */
  items: Notification[];
  total: number;
}

/** What the planning and the senders of people's rows need. */
export abstract class ReachStore {
  /** Looks at the next few users by id. `next` is null after the last. */
  abstract audience(
    org: string,
    notification: Notification,
    after: string,
  ): Promise<{ people: Reachable[]; next: string | null }>;

  /** The org's pending rows for users. Counts no further than `most`. */
  abstract countPending(org: string, most: number): Promise<number>;

  /** Null if either is gone. */
  abstract standing(
    user: Reader,
    notificationId: string,
  ): Promise<{ person: Person; standing: InboxStanding } | null>;

  /** Counts it towards the hour that ends now, unless `most` others are counted there. */
  abstract admit(mailing: Mailing, most: number, now: number): Promise<boolean>;

  /** Adds it to the user's open digest. If there is none, one is opened that is due then. */
  abstract gather(mailing: Mailing, now: number, dueAt: number): Promise<void>;

  /** From now on it gathers nothing. Gives those of its items that are still owed. */
  abstract closeDigest(user: Reader, id: string, minRank: number): Promise<DigestContents>;
  abstract emptyDigest(org: string, id: string): Promise<void>;
}
