import cluster from 'node:cluster';
import type { Logger } from 'pino';
import { Storage } from '#persistence';
import { createLogger } from '../platform/logging/logger.js';
import { type Replica, startReplica } from './replica.js';
import { loadSettings } from '../platform/settings/load-settings.js';
import { printAddress, printCredentials } from './banner.js';
import { install } from './install.js';
import { superviseReplicas } from './supervisor.js';

/** Past the write timeout, so that every accepted write has had its response by then. */
const STOP_GRACE_MS = 5000;

function stopOnSignal(stop: () => Promise<void>, deadlineMs: number, logger: Logger): void {
  let isStopping = false;
  const onSignal = (signal: string): void => {
    if (isStopping) return;
    isStopping = true;
    logger.info({ signal }, 'Stopping');
    const giveUp = (err: unknown): never => {
      logger.error({ err }, 'Could not stop cleanly');
      process.exit(1);
    };
    setTimeout(giveUp, deadlineMs, new Error(`Still busy after ${deadlineMs} ms.`));
    stop().then(() => process.exit(0), giveUp);
  };
  process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
}

export async function serve({ replicas }: { replicas: number }): Promise<void> {
  const settings = loadSettings();
  const logger = createLogger(settings);
  const storage = await Storage.open(settings);
  if (storage.warning && cluster.isPrimary) logger.warn(storage.warning);
  const credentials = await install(storage.orgs, settings);
  // Before anything else can fail: there is no second chance to show them.
  if (credentials) printCredentials(credentials);
  await storage.views.adopt(settings);

  const supervises = replicas > 1 && cluster.isPrimary;
  const running: Replica = supervises
    ? await superviseReplicas(replicas, logger)
    : await startReplica({ settings, logger, storage });
  const stop = async (): Promise<void> => {
    await running.stop();
    await storage.close();
  };
  stopOnSignal(stop, settings.writeTimeoutMs + STOP_GRACE_MS, logger);

  if (cluster.isWorker) process.send?.({ port: running.port });
  else printAddress(settings.host, running.port, credentials?.key);
}
