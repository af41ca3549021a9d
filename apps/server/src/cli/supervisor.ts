import type { Worker } from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { MetricsRelay } from '../features/ops/metrics-relay.js';
import { Roster } from '../transports/common/siblings.js';
import type { Replica } from './replica.js';

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 10_000;

/** Runs this same command in `count` processes that share the port, and replaces any that dies. */
export async function superviseReplicas(count: number, logger: Logger): Promise<Replica> {
  const workers = new Set<Worker>();
  const metrics = new MetricsRelay();
  const roster = new Roster(count);
  let isStopping = false;

  /** Resolves with the port once it listens; with null if it dies first. */
  function fork(slot: number): Promise<number | null> {
    const worker = roster.fork(slot);
    workers.add(worker);
    // Its death is handled on exit; an error is only a message that could not reach it.
    worker.on('error', () => undefined);
    return new Promise((resolve) => {
      let hasListened = false;
      worker.on('message', ({ port }: { port?: number }) => {
        if (port === undefined) return;
        hasListened = true;
        metrics.add(worker);
        logger.info({ replicaPid: worker.process.pid }, 'Replica started');
        resolve(port);
      });
      worker.once('exit', (code, signal) => {
        workers.delete(worker);
        resolve(null);
        if (isStopping) return;
        logger.error({ replicaPid: worker.process.pid, code, signal }, 'Replica died');
        if (hasListened) void replace(slot);
      });
    });
  }

  async function replace(slot: number, delayMs = FIRST_RETRY_MS): Promise<void> {
    await sleep(delayMs);
    if (!isStopping && (await fork(slot)) === null)
      await replace(slot, Math.min(delayMs * 2, LONGEST_RETRY_MS));
  }

  async function stop(): Promise<void> {
    isStopping = true;
    const exits = [...workers].map(
      (worker) => new Promise((resolve) => worker.once('exit', resolve)),
    );
    for (const worker of workers) worker.process.kill('SIGTERM');
    await Promise.all(exits);
  }

  const ports = await Promise.all(Array.from({ length: count }, (_, slot) => fork(slot)));
  const port = ports.find((it) => it !== null);
  if (port === undefined) throw new Error('No replica could start.');
  for (const [slot, failed] of ports.entries()) if (failed === null) void replace(slot);
  return { port, stop };
}
