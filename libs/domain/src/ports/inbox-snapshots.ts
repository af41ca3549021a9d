import type { Reader } from '../accounts.js';
import { INBOX_VIEWS, type InboxItem, type Preference } from '../inbox.js';
import type { Page, Paging } from './paging.js';

export const SNAPSHOT_VIEWS = [...INBOX_VIEWS, 'unanswered'] as const;
export type SnapshotView = (typeof SNAPSHOT_VIEWS)[number];

/** An inbox as the rows up to `cursor` left it, so that later rows can carry it forward. */
export interface InboxSnapshot extends Page<InboxItem & { seq: number }> {
  cursor: string;
  unread: number;
  preferences: Preference[];
}

export abstract class InboxSnapshots {
  /** With a limit of 0 it lists nothing. */
  abstract read(reader: Reader, view: SnapshotView, paging: Paging): Promise<InboxSnapshot>;
}
