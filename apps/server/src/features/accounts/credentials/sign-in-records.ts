import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { Logger } from 'pino';
import type { AuditAction } from '#domain';
import { briefly } from '../../../platform/briefly.js';
import { LOGGER } from '../../../platform/logging/logger.js';
import { PublicErrors } from '../../../platform/logging/public-errors.js';

const PATIENCE_MS = 100;
const RETRY_MS = 1000;
const MAX_RETRYING = 1000;

/** What the log is told of an audit entry. */
interface Summary {
  action: AuditAction;
  org: string;
  target: string;
  address: string | null;
}

/** Signing in must work while the database takes no writes, and still leave a record. */
@Injectable()
export class SignInRecords {
  private retrying = 0;

  constructor(
    private readonly errors: PublicErrors,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  /** Waits a moment for the write. If it takes longer it goes on, and is logged in case it never ends. */
  async keep(summary: Summary, write: () => Promise<unknown>): Promise<void> {
    const state = { isWritten: false };
    const writing = this.persist(write).then((isWritten) => (state.isWritten = isWritten));
    await briefly(writing, PATIENCE_MS);
    if (!state.isWritten) this.logger.warn(summary, 'This is not yet in the audit log');
  }

  private async persist(write: () => Promise<unknown>): Promise<boolean> {
    let isWritten = await this.attempt(write);
    if (this.retrying >= MAX_RETRYING) return isWritten ?? false;
    this.retrying += 1;
    while (isWritten === null) {
      await sleep(RETRY_MS, undefined, { ref: false });
      isWritten = await this.attempt(write);
    }
    this.retrying -= 1;
    return isWritten;
  }

  /** Whether it was written, or null if it is worth another try. */
  private async attempt(write: () => Promise<unknown>): Promise<boolean | null> {
    try {
      await write();
      return true;
    } catch (error) {
      // Only an outage passes.
      return this.errors.from(error, { task: 'audit' }).code === 'unavailable' ? null : false;
    }
  }
}
