import type { RowcastError } from '../error.js';
import type { InboxItem } from '../model.js';
import type { ListView } from './views.js';

export interface InboxOptions {
  /** Which items to list. By default, those that are not dismissed, archived or snoozed. */
  state?: ListView;
  pageSize?: number;
}

/** A new object whenever any of it changes. */
export interface InboxPage {
  /** Newest first. */
  items: InboxItem[];
  loading: boolean;
  error: RowcastError | undefined;
  hasMore: boolean;
}

export const LOADING: InboxPage = { items: [], loading: true, error: undefined, hasMore: false };

export interface InboxList {
  readonly current: InboxPage;
  /** Keeps it live, and calls the listener after each change. Returns a function that stops that. */
  watch: (listener: () => void) => () => void;
  loadMore: () => void;
}

export const isSamePage = (a: InboxPage, b: InboxPage): boolean =>
  a.loading === b.loading &&
  a.error === b.error &&
  a.hasMore === b.hasMore &&
  a.items.length === b.items.length &&
  a.items.every((item, index) => item === b.items[index]);
