import type { IncomingHttpHeaders } from 'node:http';
import type { Hook } from '#domain';
import type { LooseDraft } from '../fitting/draft.js';
import type { Body } from '../reading/body.js';

export interface HookRequest extends Body {
  headers: IncomingHttpHeaders;
  hook: Pick<Hook, 'name' | 'title' | 'message'>;
}

export interface HookDraft extends LooseDraft {
  /** The same in every retry or repeat of it, and in nothing else that is sent to the hook. */
  identity?: unknown[];
}

/** Gives undefined for a request that is not in its format. */
export type Format = (request: HookRequest) => HookDraft[] | undefined;
