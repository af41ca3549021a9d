import { Inject, Injectable } from '@nestjs/common';
import type { Logger } from 'pino';
import { RowcastError } from '#domain';
import { DatabaseMonitor } from '#persistence';
import { LOGGER } from './logger.js';

const LOG_OUTAGE_EVERY_MS = 1000;

/** Logs outages and bugs. A RowcastError is neither. */
@Injectable()
export class ErrorLog {
  private outageLoggedAt = -Infinity;

  constructor(
    private readonly database: DatabaseMonitor,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  /** `context` goes into the line. */
  record(error: unknown, context: object = {}): void {
    if (error instanceof RowcastError) return;
    const outage = this.database.outage(error);
    if (outage) {
      // An outage fails every request alike, and each has its own line with the status.
      if (performance.now() - this.outageLoggedAt < LOG_OUTAGE_EVERY_MS) return;
      this.outageLoggedAt = performance.now();
    }
    this.logger.error({ ...context, err: error }, outage ?? 'Unexpected error');
  }
}
