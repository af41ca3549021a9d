import type { Actor, Asker } from '../accounts.js';
import type { Hook, HookUseChange, NewHook, OrgHook } from '../hook.js';
import type { Page, Paging } from './paging.js';

export abstract class HookStore {
  abstract list(asker: Asker, paging: Paging): Promise<Page<Hook>>;

  abstract findByHash(hash: string): Promise<OrgHook | null>;

  /** An unknown channel is created, open. */
  abstract create(actor: Actor, hook: NewHook): Promise<Hook>;

  abstract delete(actor: Actor, id: string): Promise<void>;

  /** In one transaction. A use that had no error leaves the last error as it is. */
  abstract recordUses(uses: HookUseChange[]): Promise<void>;
}
