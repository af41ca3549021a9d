// Under `--replicas N` any process may get any request, but a session over HTTP lives in one.
// The session's id says which, and the others pass its requests there over loopback.
import cluster, { type Worker } from 'node:cluster';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Agent, type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { Injectable, Module, type OnApplicationBootstrap } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { unavailable } from '#domain';
import { Mounts, MountsModule } from './mounts.js';

const LOOPBACK = '127.0.0.1';
const HOP_BY_HOP = new Set(['connection', 'keep-alive', 'upgrade', 'expect']);

/** Each replica's loopback port by its slot; null while that slot is being filled. */
type Ports = (number | null)[];

interface Message {
  ownPort?: number;
  siblingPorts?: Ports;
}

/** The supervisor's side: it starts each replica in a slot, and tells all where the others are. */
export class Roster {
  private readonly ports: Ports;
  private readonly workers = new Set<Worker>();

  constructor(count: number) {
    this.ports = Array.from({ length: count }, () => null);
  }

  fork(slot: number): Worker {
    const worker = cluster.fork({ ROWCAST_SLOT: `${slot}/${this.ports.length}` });
    worker.on('message', ({ ownPort }: Message) => {
      if (ownPort === undefined) return;
      this.workers.add(worker);
      this.announce(slot, ownPort);
    });
    worker.once('exit', () => {
      this.workers.delete(worker);
      this.announce(slot, null);
    });
    return worker;
  }

  private announce(slot: number, port: number | null): void {
    this.ports[slot] = port;
    for (const worker of this.workers) worker.send({ siblingPorts: this.ports }, () => undefined);
  }
}

const endToEnd = (headers: IncomingHttpHeaders): IncomingHttpHeaders =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_BY_HOP.has(name)));

/** A replica's side. One that runs alone owns every session. */
@Injectable()
export class Siblings implements OnApplicationBootstrap {
  private readonly slot: number;
  private readonly count: number;
  private readonly agent = new Agent({ keepAlive: true, timeout: 5000 });
  private ports: Ports = [];

  constructor(private readonly mounts: Mounts) {
    const place = cluster.isWorker ? process.env.ROWCAST_SLOT : undefined;
    [this.slot = 0, this.count = 1] = place?.split('/').map(Number) ?? [];
  }

  async onApplicationBootstrap(): Promise<void> {
    if (this.count === 1) return;
    process.on('message', ({ siblingPorts }: Message) => (this.ports = siblingPorts ?? this.ports));
    const { server } = this.mounts.fastify;
    const door = createServer({ noDelay: true }, (socket) => server.emit('connection', socket));
    await once(door.unref().listen({ host: LOOPBACK, port: 0, exclusive: true }), 'listening');
    const { port: ownPort } = door.address() as AddressInfo;
    server.once('listening', () => process.send?.({ ownPort }));
  }

  owns(session: string): boolean {
    return this.count === 1 || this.slotOf(session) === this.slot;
  }

  /** Has the session's owner respond. The request's body must not have been read. */
  async forward(session: string, reply: FastifyReply): Promise<void> {
    const { raw: incoming } = reply.request;
    const port = this.ports[this.slotOf(session)];
    const absent = (): Error => unavailable('The replica that has this session is not running.');
    if (!port) throw absent();
    const { method, url: path } = incoming;
    const headers = endToEnd(incoming.headers);
    const outgoing = request({ host: LOOPBACK, port, agent: this.agent, method, path, headers });
    reply.raw.once('close', () => reply.raw.writableFinished || outgoing.destroy());
    const theirs = await new Promise<IncomingMessage>((resolve, reject) => {
      incoming.pipe(outgoing.on('response', resolve).on('error', () => reject(absent())));
    });
    const ours = this.mounts.takeOver(reply);
    ours.writeHead(theirs.statusCode ?? 502, endToEnd(theirs.headers));
    pipeline(theirs, ours, () => undefined);
  }

  /** Joins the socket to the session's owner for as long as it lasts. */
  tunnel(session: string, incoming: IncomingMessage, socket: Socket, head: Buffer): void {
    const port = this.ports[this.slotOf(session)];
    if (!port) return void socket.destroy();
    const lines = incoming.rawHeaders.map((text, at) => (at % 2 ? `${text}\r\n` : `${text}: `));
    const owner = connect({ host: LOOPBACK, port, noDelay: true });
    owner.write(`GET ${incoming.url} HTTP/1.1\r\n${lines.join('')}\r\n`, 'latin1');
    owner.write(head);
    socket.once('close', () => owner.destroy()).pipe(owner);
    pipeline(owner, socket, () => socket.destroy());
  }

  private slotOf(session: string): number {
    return createHash('sha256').update(session).digest().readUInt32BE() % this.count;
  }
}

@Module({ imports: [MountsModule], providers: [Siblings], exports: [Siblings] })
export class SiblingsModule {}
