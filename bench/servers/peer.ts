import { fromRoot } from '../host/installed.js';
import { freePort } from '../../libs/testing/loopback.js';
import type { Sandbox } from '../host/sandbox.js';
import type { Subscription } from '../load/subscriber.js';
import type { Deployment } from './server.js';

/** Starts a peer's replicas. Every peer takes messages at /publish and knows no users. */
export async function deployPeer(
  replicas: 1 | 2,
  launch: (port: number) => Promise<unknown>,
  subscription: Omit<Subscription, 'port'>,
): Promise<Deployment> {
  const start = async (): Promise<number> => {
    const port = await freePort();
    await launch(port);
    return port;
  };
  const first = await start();
  const port = replicas === 1 ? first : await start();
  return {
    publishing: { port: first, path: '/publish' },
    subscriptions: (count) =>
      Promise.resolve(Array.from({ length: count }, () => ({ ...subscription, port }))),
  };
}

/** Runs one of the programs in bench/peers on its `backend`: a database, a broker or a library. */
export function launchApp(
  sandbox: Sandbox,
  name: string,
  port: number,
  backend: string,
): Promise<unknown> {
  const args = [fromRoot(`bench/dist/bench/peers/${name}.js`), String(port), backend];
  const env = { NODE_ENV: 'production' };
  return sandbox.launch({ name, command: process.execPath, args, env, port });
}
