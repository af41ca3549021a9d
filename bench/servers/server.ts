import type { Sandbox } from '../host/sandbox.js';
import type { Endpoint } from '../load/publisher.js';
import type { Subscription } from '../load/subscriber.js';

export const SERVER_LABELS = {
  rowcast: 'Rowcast',
  'rowcast-pg': 'Rowcast on Postgres',
  earlier: 'Earlier commit',
  uws: 'uWebSockets.js',
  nchan: 'Nchan',
  socketio: 'Socket.IO',
  postgres: 'Postgres + ws',
} as const;

export type ServerName = keyof typeof SERVER_LABELS;

export const SERVER_NAMES = Object.keys(SERVER_LABELS) as ServerName[];

export const ROWCASTS: ServerName[] = ['rowcast', 'rowcast-pg', 'earlier'];

export interface StartOptions {
  sandbox: Sandbox;
  /** With two, publishes go to the first and subscribers connect to the second. */
  replicas: 1 | 2;
  /** For Rowcast's `node`; peers ignore them. */
  nodeFlags: string[];
  /** The built checkout of Rowcast to run, if not this one. */
  checkout?: string;
  /** Puts Rowcast on this Postgres instead of SQLite. */
  databaseUrl?: string;
  /** Settings of Rowcast that the workload cannot do without. */
  env?: Record<string, string>;
}

/** A running server, as the load generator sees it. */
export interface Deployment {
  readonly publishing: Endpoint;
  /** Prepares `count` subscribers of the benchmark's channel. */
  subscriptions(count: number): Promise<Subscription[]>;
  /** Sheds the memory that preparing them took, on a server where that is any work. */
  restart?(): Promise<void>;
}

export interface Server<Running extends Deployment = Deployment> {
  /** What is installed, with versions. Rejects with the reason when the server cannot run here. */
  describe(): Promise<string>;
  start(options: StartOptions): Promise<Running>;
}
