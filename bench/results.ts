import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { ServerName } from './servers/server.js';
import { median } from './stats.js';
import type { Figures } from './workloads/workload.js';

interface Run {
  workload: string;
  server: ServerName;
  figures: Figures;
  /** The share of the CPU time wanted that a virtual machine's host gave to others. */
  stolen: number;
}

/** The figures of every run so far. With a file, they outlast the process. */
export class Results {
  private runs: Run[] = [];

  constructor(private readonly file?: string) {
    if (file && existsSync(file)) this.runs = JSON.parse(readFileSync(file, 'utf8')) as Run[];
  }

  get stolen(): number {
    return median(this.runs.map(({ stolen }) => stolen));
  }

  add(run: Run): void {
    this.runs.push(run);
    if (this.file) writeFileSync(this.file, JSON.stringify(this.runs));
  }

  forget(workload: string): void {
    this.runs = this.runs.filter((run) => run.workload !== workload);
  }

  has(workload: string): boolean {
    return this.runs.some((run) => run.workload === workload);
  }

  /** The median of each figure over the runs. Empty when there were none. */
  medians(workload: string, server: ServerName): Figures {
    const runs = this.runs.filter((run) => run.workload === workload && run.server === server);
    return Object.fromEntries(
      Object.keys(runs[0]?.figures ?? {}).map((name) => [
        name,
        median(runs.map(({ figures }) => figures[name] ?? NaN)),
      ]),
    );
  }
}
