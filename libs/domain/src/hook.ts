import type { FeedEntry } from './feed.js';

/** A secret URL that publishes to one channel whatever is sent to it. */
export interface Hook extends HookUse {
  id: string;
  name: string;
  channel: string;
  /** Texts with `{{path.to.value}}` placeholders. */
  title: string | null;
  message: string | null;
  createdAt: string;
}

export interface HookUse {
  lastUsedAt: string | null;
  lastError: string | null;
  lastErrorAt: string | null;
}

export interface OrgHook extends Hook {
  org: string;
}

/** What one or more requests changed of a hook's `HookUse`. */
export type HookUseChange = Pick<OrgHook, 'org' | 'id'> & Partial<HookUse>;

export interface NewHook extends Pick<Hook, 'name' | 'channel' | 'title' | 'message'> {
  /** Of its secret. */
  hash: string;
}

export interface HookEntry extends FeedEntry {
  /** What its repeats have in common, if its format tells them. */
  digest?: string;
}
