import { connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import type { Hub } from '../../testing/hub.js';
import { listenOnLoopback } from '../../testing/loopback.js';
import { Rowcast, type RowcastOptions, type SubscribeOptions } from '../src/node.js';

const QUICK = { minDelayMs: 10, maxDelayMs: 50 };

export function clientOf(caller: { url: string; token?: string }, options: RowcastOptions = {}) {
  const timing = { ...QUICK, ...options.timing };
  const client = new Rowcast({ url: caller.url, token: caller.token, ...options, timing });
  onTestFinished(() => client.close());
  return client;
}

/** Subscribes, waits for the confirmation, and records all that the subscription is told. */
export async function record(
  client: Rowcast,
  topics: string | string[],
  options: SubscribeOptions = {},
) {
  const heard = {
    titles: [] as string[],
    events: [] as any[],
    notifies: [] as any[],
    resets: [] as any[],
    errors: [] as any[],
  };
  const subscription = client.subscribe(topics, {
    onNotification: ({ title }) => heard.titles.push(title),
    onEvent: (event) => heard.events.push(event),
    onNotify: (notify) => heard.notifies.push(notify),
    onReset: (reset) => heard.resets.push(reset),
    onError: (error) => heard.errors.push(error),
    ...options,
  });
  await subscription.ready();
  return { ...heard, subscription };
}

/** A network between a client and a hub that can fail in the ways that real ones do. */
export class Network {
  url = '';
  /** Refuses new connections. */
  down = false;
  /** How many of the next responses are lost, together with their connections. */
  responsesToLose = 0;
  accepted = 0;
  private readonly links = new Map<Socket, Socket>();

  constructor(public target: { url: string }) {}

  static async to(target: { url: string }) {
    const network = new Network(target);
    const server = createServer((client) => network.join(client));
    network.url = `http://127.0.0.1:${await listenOnLoopback(server)}`;
    onTestFinished(() => {
      server.close();
      network.cut();
    });
    return network;
  }

  get open() {
    return this.links.size;
  }

  cut() {
    for (const client of this.links.keys()) client.destroy();
  }

  /** What the hub sends on the open connections vanishes, and nothing says so. */
  goSilent() {
    for (const hub of this.links.values()) hub.removeAllListeners('data').resume();
  }

  private join(client: Socket) {
    if (this.down) return void client.destroy();
    this.accepted++;
    const hub = connect(Number(new URL(this.target.url).port), '127.0.0.1');
    this.links.set(client, hub);
    client.setNoDelay().pipe(hub.setNoDelay());
    hub.on('data', (bytes) => {
      if (this.responsesToLose === 0) return void client.write(bytes);
      this.responsesToLose--;
      client.destroy();
    });
    hub.on('error', () => {}).on('close', () => client.end());
    client
      .on('error', () => {})
      .on('close', () => {
        this.links.delete(client);
        hub.destroy();
      });
  }
}

/** A fresh org, and a client of its admin's behind a network that the test controls. */
export async function setUp(hub: Hub, options = {}) {
  const org = await hub.org();
  const network = await Network.to(hub);
  const client = clientOf({ url: network.url, token: org.admin.token }, options);
  return { org, admin: org.admin, network, client };
}
