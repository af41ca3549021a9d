import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { type Heartbeat, OpsStore, REPORT_LIFETIME_MS } from '#domain';
import { DatabaseMonitor } from '#persistence';
import { briefly } from '../../platform/briefly.js';
import { ErrorLog } from '../../platform/logging/error-log.js';
import { Connections } from '../../routing/connections.js';
import { Settings } from '../../platform/settings/settings.js';
import { VERSION } from '../../platform/version.js';
import { Presence } from './presence.js';
import { TrafficMeter } from './traffic-meter.js';
import { Vitals } from './vitals.js';

const MISSED_REPORTS_OF_THE_DEAD = 3;

/** When thousands connect at once, publishers still share a transaction with only this many. */
const PRESENCE_PER_WRITE = 1000;

/** A stop does not wait longer than this for a locked database just to say goodbye. */
const FAREWELL_MS = 500;

const newReplicaId = (): string => randomBytes(4).toString('hex');

/** Tells the database every few seconds how this replica is doing. */
@Injectable()
export class Reporter implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private readonly startedAt = Date.now();
  private reportedAt = this.startedAt;
  private id = newReplicaId();
  private presence: Presence;
  private reporting = Promise.resolve();

  constructor(
    private readonly settings: Settings,
    private readonly database: DatabaseMonitor,
    private readonly store: OpsStore,
    private readonly connections: Connections,
    private readonly meter: TrafficMeter,
    private readonly vitals: Vitals,
    private readonly errorLog: ErrorLog,
  ) {
    this.presence = new Presence(connections.audiences);
  }

  onApplicationBootstrap(): void {
    this.reporting = this.keepReporting();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await briefly(this.reporting, FAREWELL_MS);
  }

  private async keepReporting(): Promise<void> {
    const { reportEveryMs } = this.settings;
    const { signal } = this.stopping;
    for (let isLast = false; !isLast;) {
      isLast = signal.aborted;
      await this.report().catch((error: unknown) =>
        this.errorLog.record(error, { task: 'report' }),
      );
      // On the clock's beat: a step of the charts has then just ended, and idle replicas wake together.
      const wait = reportEveryMs - (Date.now() % reportEveryMs) + 1;
      await sleep(wait, undefined, { signal }).catch(() => undefined);
    }
  }

  private async report(): Promise<void> {
    if (Math.abs(Date.now() - this.reportedAt) > REPORT_LIFETIME_MS / 2) {
      // After such a silence or step of the clock its rows may be half pruned, so it takes a new name.
      this.id = newReplicaId();
      this.presence = new Presence(this.connections.audiences);
    }
    const heartbeat = await this.heartbeat();
    const changes = heartbeat.hasStopped ? [] : this.presence.changes();
    do {
      const traffic = this.meter.take();
      const presence = changes.splice(0, PRESENCE_PER_WRITE);
      await this.store.record({ heartbeat, traffic, presence }).catch((error: unknown) => {
        this.meter.putBack(traffic);
        throw error;
      });
      this.presence.markStored(presence);
    } while (changes.length > 0);
    this.reportedAt = heartbeat.seenAt;
  }

  private async heartbeat(): Promise<Heartbeat> {
    const lag = await this.vitals.lag();
    const seenAt = Date.now();
    const hasStopped = this.stopping.signal.aborted;
    const patienceMs = MISSED_REPORTS_OF_THE_DEAD * Math.max(this.settings.reportEveryMs, 1000);
    return {
      id: this.id,
      seenAt,
      goneAt: hasStopped ? 0 : seenAt + patienceMs,
      hasStopped,
      startedAt: this.startedAt,
      host: hostname(),
      pid: process.pid,
      version: VERSION,
      memoryBytes: process.memoryUsage.rss(),
      queuedWrites: this.database.queuedWrites,
      orgs: this.vitals.loads(),
      ...lag,
    };
  }
}
