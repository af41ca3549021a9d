import type { Database } from './database.js';
import type { History } from './history.js';
import type { Replica } from './replica.js';
import type { Endpoint } from './webhooks.js';

export const CHANNELS = ['north', 'south', 'east'];

/** Clients give up on a replica that has said nothing for this long, as they must on a paused one. */
export const CLIENT_TIMEOUT_MS = 2500;

/** What the actors of one run share. */
export interface Stage {
  database: Database;
  replicas: Replica[];
  endpoints: Endpoint[];
  headers: Record<string, string>;
  history: History;
}
