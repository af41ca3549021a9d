import { Injectable } from '@nestjs/common';
import { briefly } from '../../../platform/briefly.js';
import { ErrorLog } from '../../../platform/logging/error-log.js';

const PATIENCE_MS = 100;

/** Signing in must stay quick while another process holds the write lock. */
@Injectable()
export class SignInRecords {
  constructor(private readonly errorLog: ErrorLog) {}

  /** Waits a moment for the write. After that it is still made, and a failure is logged. */
  keep(write: Promise<unknown>): Promise<void> {
    const logged = write.catch((error: unknown) => this.errorLog.record(error, { task: 'audit' }));
    return briefly(logged, PATIENCE_MS);
  }
}
