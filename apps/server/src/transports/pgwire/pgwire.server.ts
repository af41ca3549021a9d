import { once } from 'node:events';
import { createServer, type AddressInfo, type Server } from 'node:net';
import {
  Inject,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import type { Logger } from 'pino';
import { Authenticator } from '../../features/accounts/credentials/authenticator.js';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { LOGGER } from '../../platform/logging/logger.js';
import { NotifyService } from '../../features/notifications/notify.service.js';
import { Router } from '../../routing/router.js';
import { Settings } from '../../platform/settings/settings.js';
import { Connection } from './connection.js';
import { isLoopback } from './startup.js';
import { loadCertificate } from './tls.js';

/** Accepts Postgres clients on PG_PORT, which replicas share as they do PORT. */
@Injectable()
export class PgWireServer implements OnApplicationBootstrap, OnModuleDestroy {
  private server?: Server;

  constructor(
    private readonly settings: Settings,
    private readonly authenticator: Authenticator,
    private readonly notifies: NotifyService,
    private readonly router: Router,
    private readonly errors: PublicErrors,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { settings, authenticator, notifies, router, errors, logger } = this;
    if (settings.pgPort === null) return;
    const tls = { context: loadCertificate(settings), allowPlaintext: settings.pgAllowPlaintext };
    const environment = { settings, authenticator, notifies, router, errors, tls };
    this.server = createServer(
      // The protocol has no ping, so finding dead peers is left to TCP.
      {
        allowHalfOpen: true,
        noDelay: true,
        keepAlive: true,
        keepAliveInitialDelay: settings.heartbeatMs,
      },
      (socket) => void new Connection(socket, environment).serve(),
    );
    await once(this.server.listen(settings.pgPort, settings.host), 'listening').catch(
      (cause: unknown) => {
        throw new Error(`PG_PORT must be a port that is free (${(cause as Error).message}).`, {
          cause,
        });
      },
    );
    this.server.on('error', (error) => logger.error({ err: error }, 'The Postgres port failed'));

    const { address, port } = this.server.address() as AddressInfo;
    logger.info({ pgPort: port, tls: tls.context !== undefined }, 'Listening for Postgres clients');
    if (!tls.context && !tls.allowPlaintext && !isLoopback(address)) {
      logger.warn(
        'Postgres clients on other hosts will be refused. Set PG_TLS_CERT and PG_TLS_KEY, or PG_ALLOW_PLAINTEXT=on.',
      );
    }
  }

  /** Only stops accepting: the Router closes connections once it has delivered the last writes. */
  onModuleDestroy(): void {
    this.server?.close();
  }
}
