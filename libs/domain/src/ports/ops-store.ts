import type { Account, Asker } from '../accounts.js';
import type { Page, Paging } from './paging.js';

/** Reports are kept this long: it is the span of the charts, and how long a dead replica shows. */
export const REPORT_LIFETIME_MS = 15 * 60_000;

/** Stands for all orgs together. No slug can be this. */
export const ALL_ORGS = '*';

export interface OrgLoad {
  org: string;
  connections: number;
  catchingUp: number;
}

/** What a replica says of itself. Times are Unix milliseconds. */
export interface Heartbeat {
  id: string;
  seenAt: number;
  /** Unless it reports again, it is gone from then on. */
  goneAt: number;
  hasStopped: boolean;
  startedAt: number;
  host: string;
  pid: number;
  version: string;
  memoryBytes: number;
  queuedWrites: number;
  feedPosition: number;
  lagRows: number;
  lagMs: number;
  orgs: OrgLoad[];
}

/** Some of what one replica saw of an org in the step that starts at `at`. */
export interface TrafficSample {
  org: string;
  at: number;
  publishes: number;
  deliveries: number;
  /** How many rows fell into each latency bucket, by its index. */
  latencies: Record<number, number>;
}

/** An account's number of connections to one replica; 0 once it has left. */
export interface PresenceChange {
  org: string;
  accountId: string;
  connections: number;
}

export interface Report {
  heartbeat: Heartbeat;
  traffic: TrafficSample[];
  presence: PresenceChange[];
}

export interface OnlineAccount extends Omit<Account, 'externalId'> {
  connections: number;
  since: string;
}

/** Tables beside the feed, so that reporting wakes no subscriber. */
export abstract class OpsStore {
  abstract record(report: Report): Promise<void>;

  /** The last heartbeat of each replica that has one within REPORT_LIFETIME_MS. */
  abstract heartbeats(): Promise<Heartbeat[]>;

  abstract traffic(org: string, from: number): Promise<(TrafficSample & { replica: string })[]>;

  /** The accounts of the org that are connected to a living replica. */
  abstract online(asker: Asker, paging: Paging): Promise<Page<OnlineAccount> & { total: number }>;
}
