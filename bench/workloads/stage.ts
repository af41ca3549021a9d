import type { Sandbox } from '../host/sandbox.js';
import { canReadUsage, cpuSeconds } from '../host/usage.js';
import { Audience } from '../load/audience.js';
import { Publisher } from '../load/publisher.js';
import { Hub } from '../servers/hub.js';
import type { Deployment, Server, StartOptions } from '../servers/server.js';

export interface StageSettings {
  seconds: number;
  warmUp: number;
  scale: number;
  nodeFlags: string[];
}

/** How long something took, and how busy it kept each side, in percent of a core. */
export type Timing = Record<'seconds' | 'generatorCpu' | 'serverCpu', number>;

/** What a workload has to work with on one server. All that it hands out is closed with the sandbox. */
export class Stage {
  constructor(
    private readonly server: Server,
    readonly sandbox: Sandbox,
    readonly settings: StageSettings,
  ) {}

  /** A number of connections or rows, under `--scale`. */
  sized(count: number): number {
    return Math.ceil(count * this.settings.scale);
  }

  start(replicas: 1 | 2 = 1): Promise<Deployment> {
    return this.server.start({ sandbox: this.sandbox, replicas, ...this.settings });
  }

  /** For the workloads that only Rowcast can run. */
  async startHub({ env, nodeFlags = [] }: Partial<StartOptions> = {}): Promise<Hub> {
    const { sandbox, settings } = this;
    const allFlags = [...nodeFlags, ...settings.nodeFlags];
    const hub = await this.server.start({ sandbox, replicas: 1, env, nodeFlags: allFlags });
    if (hub instanceof Hub) return hub;
    throw new Error('Only Rowcast can run this workload.');
  }

  audience(): Audience {
    const audience = new Audience();
    this.sandbox.defer(() => audience.leave());
    return audience;
  }

  publisher(deployment: Deployment, audience: Audience, recipients?: string[]): Publisher {
    const publisher = new Publisher(deployment.publishing, audience, recipients);
    this.sandbox.defer(() => publisher.http.disconnect());
    return publisher;
  }

  /** Starts the server with `subscribers` on its channel. */
  async subscribe(subscribers: number, replicas: 1 | 2 = 1): Promise<Publisher> {
    const deployment = await this.start(replicas);
    const audience = this.audience();
    await audience.join(await deployment.subscriptions(subscribers));
    return this.publisher(deployment, audience);
  }

  async time(work: () => Promise<unknown>): Promise<Timing> {
    const pids = this.sandbox.pids();
    const serverBefore = cpuSeconds(pids);
    const generatorBefore = process.cpuUsage();
    const start = performance.now();
    await work();
    const seconds = (performance.now() - start) / 1000;
    const { user, system } = process.cpuUsage(generatorBefore);
    return {
      seconds,
      generatorCpu: (100 * (user + system)) / 1e6 / seconds,
      serverCpu: canReadUsage ? (100 * (cpuSeconds(pids) - serverBefore)) / seconds : NaN,
    };
  }
}
