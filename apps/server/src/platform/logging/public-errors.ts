import { Injectable } from '@nestjs/common';
import { RowcastError, unavailable } from '#domain';
import { DatabaseMonitor } from '#persistence';
import { ErrorLog } from './error-log.js';

/** Decides, for every transport, what a caller is told of an error. */
@Injectable()
export class PublicErrors {
  constructor(
    private readonly database: DatabaseMonitor,
    private readonly errorLog: ErrorLog,
  ) {}

  /** What it keeps from the caller goes to the ErrorLog, with `context`. */
  from(error: unknown, context?: object): RowcastError {
    if (error instanceof RowcastError) return error;
    this.errorLog.record(error, context);
    const outage = this.database.outage(error);
    if (outage) return unavailable(outage);
    return new RowcastError(
      'internal',
      'Something went wrong in the hub. Its log has the details.',
    );
  }
}
