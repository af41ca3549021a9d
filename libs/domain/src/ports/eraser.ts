import type { Actor } from '../accounts.js';
import type { Sighting } from './notification-store.js';

/**
 * Deletes things with every copy of their text. Each call audits and records the deletion, and
 * works on it for a moment; `resume`, on any replica, does what is left.
 */
export abstract class Eraser {
  /** `allow` throws unless the actor may. */
  abstract notification(
    actor: Actor & { id: string },
    id: string,
    allow: (current: Sighting | null) => void,
  ): Promise<void>;

  abstract channel(actor: Actor, name: string): Promise<void>;

  abstract destination(actor: Actor, id: string): Promise<void>;

  abstract org(actor: Actor, slug: string): Promise<void>;

  abstract resume(signal: AbortSignal): Promise<void>;
}
