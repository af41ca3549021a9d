import { connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { listenOnLoopback } from '#testing/loopback';

/** A proxy that can stop reading from the hub, so that any client behind it is a stalled reader. */
export async function valveTo(replica: { url: string }) {
  const pipes = new Map<Socket, Socket>();
  let isShut = false;
  const server = createServer((client) => {
    const hub = connect(Number(new URL(replica.url).port), '127.0.0.1');
    pipes.set(hub, client);
    client.on('error', () => {}).on('close', () => pipes.delete(hub) && hub.destroy());
    hub.on('error', () => client.destroy());
    client.pipe(hub);
    if (!isShut) hub.pipe(client);
  });
  const port = await listenOnLoopback(server);
  onTestFinished(() => {
    server.close();
    for (const client of pipes.values()) client.destroy();
  });
  return {
    url: `http://127.0.0.1:${port}`,
    shut() {
      isShut = true;
      for (const [hub, client] of pipes) hub.unpipe(client).pause();
    },
    open() {
      isShut = false;
      for (const [hub, client] of pipes) hub.pipe(client);
    },
  };
}
