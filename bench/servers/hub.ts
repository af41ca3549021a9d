import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { fromRoot } from '../host/installed.js';
import { freePort } from '../../libs/testing/loopback.js';
import type { Sandbox, Stop } from '../host/sandbox.js';
import { HttpClient } from '../load/http-client.js';
import { CHANNEL } from '../load/message.js';
import type { Endpoint } from '../load/publisher.js';
import type { Conversation, Subscription } from '../load/subscriber.js';
import { RowcastApi, type User } from './rowcast-api.js';
import type { Deployment, StartOptions } from './server.js';

const ADMIN = { email: 'admin@example.com', password: randomUUID() };

export const mainOf = (checkout = fromRoot('')): string =>
  join(checkout, 'dist/apps/server/src/main.js');

const databaseIn = ({ folder }: Sandbox): string => join(folder, 'data', 'rowcast.db');

const storageOf = ({ sandbox, databaseUrl }: StartOptions): Record<string, string> =>
  databaseUrl ? { DATABASE_URL: databaseUrl } : { DATABASE_PATH: databaseIn(sandbox) };

/** Runs a `rowcast` command on a hub's database. */
export function runCommand(options: StartOptions, ...args: string[]): void {
  execFileSync(process.execPath, [mainOf(options.checkout), ...args], {
    cwd: options.sandbox.folder,
    env: storageOf(options),
  });
}

function launch(options: StartOptions, port: number): Promise<Stop> {
  const { sandbox, nodeFlags } = options;
  return sandbox.launch({
    name: 'rowcast',
    command: process.execPath,
    args: [...nodeFlags, mainOf(options.checkout), 'serve'],
    env: {
      ...options.env,
      PORT: String(port),
      ...storageOf(options),
      ADMIN_EMAIL: ADMIN.email,
      ADMIN_PASSWORD: ADMIN.password,
    },
    port,
  });
}

/** A running Rowcast with default settings. */
export class Hub implements Deployment {
  private constructor(
    readonly api: RowcastApi,
    readonly publishing: Endpoint & { token: string },
    readonly databasePath: string,
    private readonly subscriberPort: number,
    readonly restart: () => Promise<void>,
  ) {}

  static async start(options: StartOptions): Promise<Hub> {
    const port = await freePort();
    let stop = await launch(options, port);
    const subscriberPort = options.replicas === 1 ? port : await freePort();
    if (subscriberPort !== port) await launch(options, subscriberPort);

    const http = new HttpClient(port);
    options.sandbox.defer(() => http.disconnect());
    const api = await RowcastApi.login(http, ADMIN);
    const publishing = { port, path: '/api/notifications', token: await api.createKey() };
    return new Hub(api, publishing, databaseIn(options.sandbox), subscriberPort, async () => {
      http.disconnect();
      await stop();
      stop = await launch(options, port);
    });
  }

  async subscriptions(count: number): Promise<Subscription[]> {
    return (await this.api.createUsers(count)).map((user) => this.toChannel(user));
  }

  toChannel(user: User, since?: string): Subscription {
    return this.subscription(user, { type: 'subscribe', channel: CHANNEL, since });
  }

  /** As the client library subscribes. */
  toChannelCompactly(user: User): Subscription {
    return { ...this.toChannel(user), path: '/ws?compact=true' };
  }

  toInbox(user: User): Subscription {
    return this.subscription(user, { type: 'subscribe', channels: [], inbox: true });
  }

  private subscription({ token }: User, request: object): Subscription {
    const converse = (text: string, conversation: Conversation): void => {
      const { type, cursor } = JSON.parse(text) as { type: string; cursor?: string };
      if (type === 'connected') conversation.send(JSON.stringify(request));
      else if (type === 'subscribed') conversation.subscribed(cursor);
      else if (type !== 'position') conversation.fail(new Error(`Unexpected frame: ${text}`));
    };
    return { port: this.subscriberPort, path: '/ws', token, converse };
  }
}
