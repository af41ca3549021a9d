import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { INBOX, Rowcast } from '../../libs/client/src/node.js';
import { LOOPBACK } from '../host/ports.js';
import { inFlight, times } from '../load/in-flight.js';
import { CHANNEL } from '../load/message.js';
import type { User } from '../servers/rowcast-api.js';
import type { Hub } from '../servers/hub.js';
import { median } from '../stats.js';
import type { Workload } from './workload.js';

const INBOXES = 1000;
const HISTORY = 60;
const ROUNDS = 7;
const CONNECTING_AT_ONCE = 32;
/** Long enough for the acknowledgements of one round to be stored before the next. */
const PAUSE_MS = 400;
const TIMEOUT_MS = 30_000;

/** What every listener should end up with after a publish. */
interface Goal {
  title: string;
  unread: number;
}

/** Connects one listener, and gives the function that disconnects it. */
type Join = (crowd: Crowd, url: string, token: string) => Promise<() => void>;

/** A hub with its listeners, each of which reports when it has reached the goal. */
class Crowd {
  goal: Goal = { title: '', unread: HISTORY };
  requests = 0;
  private readonly reached = new Set<unknown>();
  private onAll: (() => void) | undefined;
  private published = 0;

  constructor(
    private readonly hub: Hub,
    private readonly users: User[],
  ) {}

  /** Connects a listener for each user, for as long as `work` takes. */
  async during<T>(join: Join, work: () => Promise<T>): Promise<T> {
    const url = `http://${LOOPBACK}:${this.hub.publishing.port}`;
    const leaves: (() => void)[] = [];
    try {
      await inFlight(CONNECTING_AT_ONCE, times(this.users.length), async (index) => {
        leaves.push(await join(this, url, this.users[index]?.token ?? ''));
      });
      return await work();
    } finally {
      for (const leave of leaves) leave();
    }
  }

  report(listener: unknown): void {
    if (this.reached.add(listener).size === this.users.length) this.onAll?.();
  }

  /** The median of several publishes, after one to warm up. Each `replaces` the one before, or none. */
  async time(replaces: boolean): Promise<number> {
    const key = replaces ? randomUUID() : undefined;
    await this.publish(key, false);
    const taken = [];
    for (let round = 0; round < ROUNDS; round++) taken.push(await this.publish(key, replaces));
    return median(taken);
  }

  /** The milliseconds from sending a publish until the last listener is right. */
  private async publish(key: string | undefined, replaces: boolean): Promise<number> {
    await sleep(PAUSE_MS);
    const title = `No. ${++this.published}`;
    this.goal = { title, unread: this.goal.unread + Number(!replaces) };
    this.reached.clear();
    const all = new Promise<number>((resolve) => (this.onAll = () => resolve(performance.now())));
    const start = performance.now();
    const draft = { channel: CHANNEL, title, key };
    await this.hub.api.call('POST', '/api/notifications', draft);
    const end = await Promise.race([all, sleep(TIMEOUT_MS, null, { ref: false })]);
    if (end === null) throw new Error(`Only ${this.reached.size} listeners became right.`);
    return end - start;
  }
}

/** A socket that does not even parse its frames. */
async function bareSocket(crowd: Crowd, url: string, token: string): Promise<() => void> {
  const headers = { authorization: `Bearer ${token}` };
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws`, { headers });
  await once(socket, 'message');
  socket.send(JSON.stringify({ type: 'subscribe', inbox: true }));
  await once(socket, 'message');
  socket.on('message', (bytes: Buffer) => {
    if (bytes.includes('"notification"')) crowd.report(socket);
  });
  return () => socket.terminate();
}

/** The client with a badge and a list. */
async function openInbox(crowd: Crowd, url: string, token: string): Promise<() => void> {
  const client = new Rowcast({ url, token });
  const request = client.request.bind(client);
  client.request = (...call) => {
    crowd.requests += 1;
    return request(...call);
  };
  const list = client.inbox.list();
  await client.subscribe(INBOX, {}).ready();
  await new Promise<void>((resolve) => {
    const check = (): void => {
      const [newest] = list.current.items;
      const { title, unread } = crowd.goal;
      if (newest) resolve();
      if (client.inbox.unread === unread && newest?.title === title) crowd.report(client);
    };
    list.watch(check);
    client.inbox.watch(check);
  });
  return () => client.close();
}

export const inboxes: Workload = {
  name: 'inboxes',
  servers: ['rowcast'],
  rows: [
    { label: '1,000 inboxes, bare frames of an arrival', figure: 'bareMs', unit: 'ms' },
    { label: '1,000 inboxes, badges and lists right in', figure: 'inboxMs', unit: 'ms' },
    { label: '1,000 inboxes, against the bare frames', figure: 'ratio', unit: '×' },
    { label: '1,000 inboxes, right after a replacement in', figure: 'replacedMs', unit: 'ms' },
    { label: '1,000 inboxes, requests made', figure: 'requests', unit: '' },
  ],
  async prepare(stage) {
    const hub = await stage.startHub();
    const crowd = new Crowd(hub, await hub.api.createUsers(stage.sized(INBOXES)));
    const old = JSON.stringify({ channel: CHANNEL, title: 'Earlier' });
    await hub.api.publishAll(Array<string>(HISTORY).fill(old), hub.publishing.token);

    return async () => {
      const bareMs = await crowd.during(bareSocket, () => crowd.time(false));
      return crowd.during(openInbox, async () => {
        crowd.requests = 0;
        const inboxMs = await crowd.time(false);
        const replacedMs = await crowd.time(true);
        return { bareMs, inboxMs, ratio: inboxMs / bareMs, replacedMs, requests: crowd.requests };
      });
    };
  },
};
