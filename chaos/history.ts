/** One notification that a publisher tried to send. Times are milliseconds on one clock. */
export interface Publish {
  /** Its title, which no other has. */
  key: string;
  channel: string;
  sentAt: number;
  /** Null if the publisher never learnt the outcome: then it may be stored once or not at all. */
  ackedAt: number | null;
}

/** What one subscriber heard, over all its connections. */
export interface Hearing {
  name: string;
  channels: string[];
  keys: string[];
}

/** The requests that one destination's receiver got. It refused those that it did not take. */
export interface Webhooks {
  name: string;
  channels: string[];
  requests: { key: string; id: string; isTaken: boolean }[];
}

/** All that the clients of a run did and saw. */
export interface History {
  publishes: Publish[];
  /** The keys in the hub's own list at the end, oldest first. */
  stored: string[];
  hearings: Hearing[];
  webhooks: Webhooks[];
  /** What no fault excuses: a 500, a `reset`, a crash, a hub that does not recover. */
  incidents: string[];
}
