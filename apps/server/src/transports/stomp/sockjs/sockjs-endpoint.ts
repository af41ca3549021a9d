import { randomInt } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { WebSocketServer } from 'ws';
import { notFound, stopping } from '#domain';
import { Settings } from '../../../platform/settings/settings.js';
import { Mounts } from '../../common/mounts.js';
import { Siblings } from '../../common/siblings.js';
import { VERSIONS } from '../stomp-session.js';
import { StompSessions } from '../stomp-sessions.js';
import { unwrap } from './framing.js';
import { HTTP_TRANSPORTS, HttpLink } from './http-link.js';
import { SocketLink } from './socket-link.js';

const BASE = '/chats';
const SESSION = `${BASE}/:server/:session`;
const RAW_SOCKET = new RegExp(`^${BASE}/websocket$`);
const SOCKJS_SOCKET = new RegExp(`^${BASE}/[^/.]+/[^/.]+/websocket$`);
const SUBPROTOCOLS = VERSIONS.map((version) => `v${version.replace('.', '')}.stomp`);

type SessionRoute = { Params: { session: string } };

/**
 * The server side of SockJS, less the iframe and JSONP transports of browsers without CORS. The
 * `sockjs` package queues for a slow reader without bound, and hides the cookie.
 */
@Injectable()
export class SockJsEndpoint implements OnModuleInit {
  private readonly links = new Map<string, HttpLink>();

  constructor(
    private readonly settings: Settings,
    private readonly mounts: Mounts,
    private readonly sessions: StompSessions,
    private readonly siblings: Siblings,
  ) {}

  onModuleInit(): void {
    const { fastify } = this.mounts;
    fastify.get(BASE, () => 'Welcome to SockJS!\n');
    fastify.get(`${BASE}/info`, () => ({
      websocket: true,
      origins: ['*:*'],
      cookie_needed: false,
      entropy: randomInt(2 ** 32),
    }));
    const onRequest = async (
      { params }: FastifyRequest<SessionRoute>,
      reply: FastifyReply,
    ): Promise<void> => {
      if (!this.siblings.owns(params.session)) await this.siblings.forward(params.session, reply);
    };
    fastify.post<SessionRoute>(`${SESSION}/xhr_send`, { onRequest }, (request, reply) =>
      this.receive(request, reply),
    );
    for (const [name, transport] of Object.entries(HTTP_TRANSPORTS)) {
      fastify.route<SessionRoute>({
        method: transport.method,
        url: `${SESSION}/${name}`,
        exposeHeadRoute: false,
        onRequest,
        handler: ({ params }, reply) => {
          this.linkOf(params.session).attach(this.mounts.takeOver(reply), transport);
        },
      });
    }
    this.takeSockets(RAW_SOCKET, false);
    this.takeSockets(SOCKJS_SOCKET, true);
  }

  private takeSockets(path: RegExp, isSockJs: boolean): void {
    const server = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: this.settings.maxFrameBytes,
      handleProtocols: (offered) => SUBPROTOCOLS.find((it) => offered.has(it)) ?? false,
    });
    this.mounts.onUpgrade(path, (request, socket, head) => {
      server.handleUpgrade(request, socket, head, (ws) => {
        new SocketLink(ws, request, isSockJs, this.settings, this.sessions.accept);
      });
    });
  }

  private linkOf(session: string): HttpLink {
    const known = this.links.get(session);
    if (known) return known;
    if (this.mounts.isStopping) throw stopping();
    const link: HttpLink = new HttpLink(this.settings, this.sessions.accept, () => {
      if (this.links.get(session) === link) this.links.delete(session);
    });
    this.links.set(session, link);
    return link;
  }

  /**
   * A cookie counts only on the request that brings CONNECT. The client names the session, so
   * another site could have a browser open one with a plain GET, which has no origin to check.
   */
  private async receive(
    { params, body, headers }: FastifyRequest<SessionRoute>,
    reply: FastifyReply,
  ): Promise<void> {
    const link = this.links.get(params.session);
    if (!link) throw notFound('SockJS session on this replica');
    await link.listener.receive(unwrap(body), headers);
    await reply.code(204).send();
  }
}
