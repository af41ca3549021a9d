import 'reflect-metadata';
import { readChannel } from '../../domain/src/index.js';
import { requirePositive } from './options.js';

export interface ListenOptions {
  /** Keeps the listener's place in the database, so that it gets what it missed while stopped. */
  name?: string;
  /** Only one of the processes that listen by this name runs at a time. It needs a `name`. */
  shared?: boolean;
  /** How long the others wait for a `shared` listener that has gone silent. 10,000 unless given. */
  leaseMs?: number;
  /** The wait before the first retry, which then doubles. 100 unless given. */
  retryMs?: number;
  /** The longest wait between retries. 30,000 unless given. */
  maxRetryMs?: number;
  /** After this many failures a message is logged and passed over. Never, unless given. */
  maxAttempts?: number;
}

export interface Subscription extends ListenOptions {
  channel: string;
}

const MAX_LEASE_MS = 24 * 3_600_000;
const SUBSCRIPTIONS = 'rowcast:subscriptions';

export function subscriptionsOf(instance: object, method: string | symbol): Subscription[] {
  return (Reflect.getMetadata(SUBSCRIPTIONS, instance, method) ?? []) as Subscription[];
}

/** Calls the method with each `RowcastMessage` of the channel, one at a time, in commit order. */
export function Listen(channel: string, options: ListenOptions = {}): MethodDecorator {
  const { name, shared, leaseMs, retryMs, maxRetryMs, maxAttempts } = options;
  requirePositive({ leaseMs, retryMs, maxRetryMs, maxAttempts });
  if (shared && name === undefined) throw new Error('Rowcast: a shared listener needs a name.');
  if (leaseMs !== undefined && leaseMs > MAX_LEASE_MS) {
    throw new Error(`Rowcast: leaseMs must be at most ${MAX_LEASE_MS}, not ${leaseMs}.`);
  }
  const subscription = { ...options, channel: readChannel(channel) };
  return (prototype, method) => {
    const others = (Reflect.getOwnMetadata(SUBSCRIPTIONS, prototype, method) ?? []) as unknown[];
    Reflect.defineMetadata(SUBSCRIPTIONS, [...others, subscription], prototype, method);
  };
}
