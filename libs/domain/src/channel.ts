import { invalidField } from './errors.js';
import { fitsBytes, textProblem } from './text.js';

export const VISIBILITIES = ['open', 'private'] as const;
export type Visibility = (typeof VISIBILITIES)[number];

export const MAX_CHANNEL_BYTES = 63;

/** Topics that stand for more than one channel. No channel can take their names. */
export const ALL_TOPIC = '*';
export const INBOX_TOPIC = '@inbox';

export interface Channel {
  name: string;
  description: string;
  visibility: Visibility;
  notificationCount: number;
  createdAt: string;
}

/** The members of each private channel of one org. A channel that is not here is open. */
export type PrivateChannels = ReadonlyMap<string, ReadonlySet<string>>;

/** Only ASCII folds, as in SQLite's lower(), so that plain SQL arrives at the same name. */
export function foldChannel(name: string): string {
  return name.trim().replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function channelProblem(folded: string): string | null {
  if (folded === '' || !fitsBytes(folded, MAX_CHANNEL_BYTES)) {
    return `must be 1 to ${MAX_CHANNEL_BYTES} bytes long`;
  }
  if (folded === ALL_TOPIC || folded === INBOX_TOPIC) return `cannot be the reserved "${folded}"`;
  return textProblem(folded);
}

/** The folded name. Throws if no channel can have it. */
export function readChannel(written: string): string {
  const channel = foldChannel(written);
  const problem = channelProblem(channel);
  if (problem) throw invalidField('channel', problem);
  return channel;
}

export function mayRead(channels: PrivateChannels, channel: string, accountId: string): boolean {
  return channels.get(channel)?.has(accountId) ?? true;
}
