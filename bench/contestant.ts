import { mkdirSync } from 'node:fs';
import type { Cores } from './host/cores.js';
import { fromRoot } from './host/installed.js';
import { Sandbox } from './host/sandbox.js';
import { watchStolenShare } from './host/usage.js';
import type { Options } from './options.js';
import { formatRun, reason } from './report/format.js';
import type { Results } from './results.js';
import type { Server, ServerName } from './servers/server.js';
import { Stage } from './workloads/stage.js';
import type { Measure, Workload } from './workloads/workload.js';

/** One server in one workload. A failure takes it out, and leaves the others to go on. */
export class Contestant {
  private readonly sandbox: Sandbox;
  private measure?: Measure;
  private failed = false;

  constructor(
    private readonly workload: Workload,
    private readonly name: ServerName,
    private readonly server: Server,
    private readonly options: Options,
    cores: Cores,
  ) {
    this.sandbox = new Sandbox(options.dir, cores);
  }

  async prepare(): Promise<void> {
    const settings = { ...this.options, nodeFlags: this.nodeFlags() };
    try {
      this.measure = await this.workload.prepare(new Stage(this.server, this.sandbox, settings));
    } catch (error) {
      this.fail(error);
    }
  }

  async run(results: Results): Promise<void> {
    if (this.failed || !this.measure) return;
    try {
      const stolen = watchStolenShare();
      const figures = await this.measure();
      results.add({ workload: this.workload.name, server: this.name, figures, stolen: stolen() });
      this.say(formatRun(figures));
    } catch (error) {
      this.fail(error);
    }
  }

  async close(): Promise<void> {
    const keepFolder = this.failed || this.options.keep === true;
    await this.sandbox.close({ keepFolder });
    if (keepFolder) this.say(`Its data and logs are in ${this.sandbox.folder}`);
  }

  /** The server runs in a folder that is deleted, so its profiles are sent elsewhere. */
  private nodeFlags(): string[] {
    if (this.options.nodeFlags.length === 0) return [];
    const folder = fromRoot(`test-results/bench/${this.workload.name}`);
    mkdirSync(folder, { recursive: true });
    return [`--diagnostic-dir=${folder}`, ...this.options.nodeFlags];
  }

  private fail(error: unknown): void {
    this.say(`FAILED: ${reason(error)}`);
    this.failed = true;
    process.exitCode = 1;
  }

  private say(text: string): void {
    console.log(`${this.workload.name.padEnd(15)}${this.name.padEnd(11)}${text}`);
  }
}
