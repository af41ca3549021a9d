// Under `--replicas N` a scrape reaches one process. It asks the supervisor, which asks them all.
import type { Worker } from 'node:cluster';
import type { EventEmitter } from 'node:events';
import type { Snapshot } from './metrics.js';

/** A process that takes longer is left out of the scrape, rather than failing it for the others. */
const COLLECT_MS = 2000;

type Topic = 'collect' | 'gather';

interface Message {
  asks?: Topic;
  repliesTo?: Topic;
  id?: number;
  value?: unknown;
}

/** One end of the channel between the supervisor and a replica. */
type Peer = EventEmitter & { send?(message: Message, done: () => void): unknown };

let lastId = 0;

// With a callback, a closed channel is no error event; the question just gets no reply.
const send = (peer: Peer, message: Message): unknown => peer.send?.(message, () => undefined);

function ask<Value>(peer: Peer, topic: Topic, timeoutMs: number): Promise<Value | null> {
  const id = ++lastId;
  return new Promise((resolve) => {
    const settle = (value: Value | null): void => {
      clearTimeout(timer);
      peer.off('message', onMessage);
      resolve(value);
    };
    const onMessage = (message: Message): void => {
      if (message.repliesTo === topic && message.id === id) settle(message.value as Value);
    };
    const timer = setTimeout(settle, timeoutMs, null);
    peer.on('message', onMessage);
    send(peer, { asks: topic, id });
  });
}

/** Questions that overlap share one reply, so that no flood of scrapes can pile up. */
function shared<Value>(work: () => Promise<Value>): () => Promise<Value> {
  let running: Promise<Value> | null = null;
  return () => (running ??= work().finally(() => (running = null)));
}

function reply(peer: Peer, topic: Topic, work: () => Promise<unknown>): void {
  peer.on('message', ({ asks, id }: Message) => {
    if (asks !== topic) return;
    void work()
      .catch(() => null)
      .then((value) => send(peer, { repliesTo: topic, id, value }));
  });
}

/** The supervisor's side. A replacement takes the number of the one that died, so labels stay bounded. */
export class MetricsRelay {
  private readonly slots: (Worker | null)[] = [];
  private readonly gather = shared(async () => {
    const snapshots = await Promise.all(this.slots.map((it, slot) => this.collect(it, slot)));
    return snapshots.filter((snapshot) => snapshot !== null);
  });

  add(worker: Worker): void {
    const slot = this.slots.includes(null) ? this.slots.indexOf(null) : this.slots.length;
    this.slots[slot] = worker;
    worker.once('exit', () => (this.slots[slot] = null));
    reply(worker, 'gather', this.gather);
  }

  private async collect(worker: Worker | null, slot: number): Promise<Snapshot | null> {
    const snapshot = worker && (await ask<Snapshot>(worker, 'collect', COLLECT_MS));
    for (const { labels } of snapshot?.flatMap(({ values }) => values) ?? []) {
      labels.worker = slot + 1;
    }
    return snapshot;
  }
}

/** A replica's side. Gives a function for the snapshots of all, or null if the supervisor is silent. */
export function joinRelay(own: () => Promise<Snapshot>): () => Promise<Snapshot[] | null> {
  reply(process, 'collect', own);
  return shared(() => ask<Snapshot[]>(process, 'gather', 2 * COLLECT_MS));
}
