import { ALL_TOPIC, type FeedRow, INBOX_TOPIC, mayRead, type PrivateChannels } from '#domain';
import type { Session } from '../platform/access/session.js';
import type { Outlet } from './outlet.js';
import type { Run } from './run.js';

interface Topic {
  /** It is owed the rows after this id. */
  from: number;
  /** It had been sent those up to this id when its connection was last rewound for another topic. */
  through: number;
  /** The head when it was subscribed. Transient rows before that are not replayed. */
  liveFrom: number;
}

const NOT_ITS = 0;
const OWED = 1;
const SENT = 2;

function claimOf(topic: Topic | undefined, row: FeedRow): number {
  if (!topic || row.id <= (row.transient ? topic.liveFrom : topic.from)) return NOT_ITS;
  return row.id <= topic.through ? SENT : OWED;
}

/** It names no channel to its hearers, and comes when the channel's guests are members no more. */
export const isChannelDeletion = ({ kind, channel }: FeedRow): boolean =>
  kind === 'bulk.updated' && channel !== null;

/** It tells inboxes to load again: those of its subject or, with an empty one, all but guests'. */
export const isAccessChange = ({ kind, channel, witnessId }: FeedRow): boolean =>
  kind === 'bulk.updated' && channel === null && witnessId === null;

/** One connection as the Router sees it: who it is, what it asked for, and how far it has got. */
export class Subscriber {
  readonly org: string;
  readonly accountId: string;

  /** The id that it has been served up to while it catches up; null while it is live. */
  behindAt: number | null = null;

  /** Called after each step of catching up. */
  onAdvance: (() => void) | undefined;

  /** While it is behind: a cursor from which it would miss nothing. */
  resumeFrom = '';

  /** What the Router has picked for it and is about to write. */
  pending: Run | null = null;

  /** The lowest priority rank that its inbox takes from each channel; null until it subscribes to it. */
  thresholds: Map<string, number> | null = null;

  /** All the channels that a guest may hear; null for any other role. */
  guestChannels: Set<string> | null = null;

  /** When `guestChannels` was read, by the count that `Guests` keeps. */
  guestStamp = 0;

  expiry: NodeJS.Timeout | undefined;
  isAttached = true;

  private readonly topics = new Map<string, Topic>();
  // Also in `topics`, but looked at for every row.
  private all: Topic | undefined;
  private inbox: Topic | undefined;

  constructor(
    public session: Session,
    readonly outlet: Outlet,
  ) {
    this.org = session.principal.org;
    this.accountId = session.principal.id;
  }

  get topicCount(): number {
    return this.topics.size;
  }

  topicNames(): string[] {
    return [...this.topics.keys()];
  }

  has(name: string): boolean {
    return this.topics.has(name);
  }

  add(name: string, from: number, liveFrom: number): void {
    const topic = { from, through: from, liveFrom };
    this.topics.set(name, topic);
    if (name === ALL_TOPIC) this.all = topic;
    if (name === INBOX_TOPIC) this.inbox = topic;
  }

  remove(name: string): void {
    this.topics.delete(name);
    if (name === ALL_TOPIC) this.all = undefined;
    if (name === INBOX_TOPIC) this.inbox = undefined;
  }

  /** Notes that every topic has had its rows up to `id`, so that going back does not repeat them. */
  markServed(id: number): void {
    for (const topic of this.topics.values()) topic.through = Math.max(topic.through, id);
  }

  /** The audience rule, for live delivery and replay alike. */
  isOwed(row: FeedRow, privateChannels: PrivateChannels): boolean {
    if (row.org !== this.org || this.outlet.accepts?.(row) === false) return false;
    const { channel } = row;
    if (row.witnessId === this.accountId && this.mayWitness(row)) {
      return Math.max(...Array.from(this.topics.values(), (topic) => claimOf(topic, row))) === OWED;
    }
    const inAudience =
      channel === null
        ? row.recipientId === this.accountId
        : this.mayHear(channel, privateChannels) ||
          (!!this.guestChannels && isChannelDeletion(row));
    if (!inAudience) return this.isOwedAccessChange(row);
    const byName = channel === null ? NOT_ITS : claimOf(this.topics.get(channel), row);
    const byInbox = this.inbox && this.wantsInInbox(row) ? claimOf(this.inbox, row) : NOT_ITS;
    return Math.max(byName, byInbox, claimOf(this.all, row)) === OWED;
  }

  mayHear(channel: string, privateChannels: PrivateChannels): boolean {
    return this.guestChannels?.has(channel) ?? mayRead(privateChannels, channel, this.accountId);
  }

  /** What a guest sent in an earlier role gives it no right, so it witnesses only its own inbox. */
  private mayWitness({ channel, recipientId }: FeedRow): boolean {
    return !this.guestChannels || (channel === null && recipientId === null);
  }

  private isOwedAccessChange(row: FeedRow): boolean {
    if (!isAccessChange(row) || claimOf(this.inbox, row) !== OWED) return false;
    return row.subject ? row.subject === this.accountId : !this.guestChannels;
  }

  private wantsInInbox({ rank, channel }: FeedRow): boolean {
    return rank !== null && (channel === null || rank >= (this.thresholds?.get(channel) ?? 0));
  }
}
