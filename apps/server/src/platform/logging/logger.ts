import { writeSync } from 'node:fs';
import type { LoggerService } from '@nestjs/common';
import { destination, type DestinationStream, type Logger, pino } from 'pino';
import type { Settings } from '../settings/settings.js';

/** The injection token of the process's pino logger. */
export const LOGGER = Symbol('logger');

const FLUSH_AFTER_MS = 50;
const MAX_UNWRITTEN_BYTES = 8 << 20;

/**
 * Standard output, written in batches so that a request costs no system call, and bounded so that
 * a stuck reader costs no memory. Pino's own buffering copies all that it holds for each new line.
 */
function batchedOutput(): DestinationStream {
  const output = destination({ sync: false, maxLength: MAX_UNWRITTEN_BYTES });
  let lines = '';
  const flush = (): void => {
    if (lines !== '') output.write(lines);
    lines = '';
  };
  // A full disk must cost log lines, not the replica: Pino would throw, then retry forever at exit.
  output.on('error', () => undefined);
  output.flushSync = () => undefined;
  process.on('exit', () => {
    try {
      writeSync(process.stdout.fd, lines);
    } catch {
      // There is nowhere left to say so.
    }
  });
  return {
    write(line) {
      if (lines === '') setTimeout(flush, FLUSH_AFTER_MS).unref();
      lines += line;
    },
  };
}

export function createLogger({ logLevel }: Settings): Logger {
  return pino(
    {
      level: logLevel,
      formatters: { level: (level) => ({ level }) },
      // A failed query carries its parameters, which may be users' text or password hashes.
      redact: { paths: ['err.parameters'], remove: true },
    },
    batchedOutput(),
  );
}

/** Nest's start-up chatter is debug output here. */
export function asNestLogger(logger: Logger): LoggerService {
  return {
    log: (message: unknown) => logger.debug(message),
    warn: (message: unknown) => logger.warn(message),
    error: (message: unknown) => logger.error(message),
  };
}
