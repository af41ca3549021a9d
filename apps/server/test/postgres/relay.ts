import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { listenOnLoopback } from '#testing/loopback';

/** Stands between a hub and the tests' Postgres, as the network does. */
export class Relay {
  /** The connection string that leads through it. */
  url!: string;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => this.accept(socket));
  private target!: URL;
  private isDown = false;

  async start(databaseUrl: string) {
    this.target = new URL(databaseUrl);
    const url = new URL(databaseUrl);
    url.port = String(await listenOnLoopback(this.server));
    this.url = url.href;
  }

  /** Closes every connection, and each new one until `mend`. */
  cut() {
    this.isDown = true;
    for (const socket of this.sockets) socket.destroy();
  }

  mend() {
    this.isDown = false;
  }

  /** The open connections stay open and carry nothing more. New ones work. */
  silence() {
    for (const socket of this.sockets) socket.unpipe().pause().removeAllListeners('close');
  }

  async stop() {
    for (const socket of this.sockets) socket.destroy();
    await once(this.server.close(), 'close');
  }

  private accept(near: Socket) {
    if (this.isDown) return void near.resetAndDestroy();
    const far = connect(Number(this.target.port), this.target.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      this.sockets.add(from.setNoDelay());
      from.on('error', () => {}).on('close', () => to.destroy());
      from.pipe(to);
    }
  }
}
