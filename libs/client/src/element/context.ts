import type { InboxStore } from '../inbox/store.js';
import type { Wording } from './labels.js';

/** What the element gives each of its parts. */
export interface Context {
  host: HTMLElement;
  inbox: InboxStore;
  wording: Wording;
  /** Which items show their whole message, and which their snooze choices. */
  unfolded: Set<string>;
  toggle: (key: string) => void;
  /** Shows the failure of a change. It never rejects. */
  attempt: (change: Promise<unknown>) => Promise<void>;
}
