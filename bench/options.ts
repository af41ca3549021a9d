import { existsSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { SERVER_NAMES, type ServerName } from './servers/server.js';
import { WORKLOADS } from './workloads/index.js';
import type { StageSettings } from './workloads/stage.js';

const TMPFS = 0x01021994;

export interface Options extends StageSettings {
  workloads: string[];
  servers: ServerName[];
  against?: string;
  results?: string;
  runs: number;
  dir: string;
  keep?: boolean;
  write?: boolean;
}

function positive(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('It must be a number above 0.');
}

function subset(flags: string, names: string[]): Option {
  return new Option(flags, `any of ${names.join(',')}`).default(names, 'all').argParser((text) => {
    const picked = text.split(',').map((name) => name.trim());
    if (picked.every((name) => names.includes(name))) return picked;
    throw new InvalidArgumentError(`Choose from ${names.join(', ')}.`);
  });
}

export function readOptions(): Options {
  const workloadNames = WORKLOADS.map(({ name }) => name);
  const write = new Option('--write', 'put the results into docs/, if every workload has some');
  const command = new Command('npm run bench --')
    .addOption(subset('-w, --workloads <names>', workloadNames))
    .addOption(subset('-s, --servers <names>', SERVER_NAMES))
    .option('--against <commit>', 'also runs this commit of Rowcast, or this built checkout')
    .option('--results <file>', 'keeps the figures here, with those of workloads run before')
    .option('-r, --runs <count>', 'runs of each workload on each server', positive, 5)
    .option('--seconds <seconds>', 'how long a run measures', positive, 3)
    .option('--warm-up <seconds>', 'how long a server warms up first', positive, 6)
    .option('--scale <factor>', 'multiplies the numbers of connections and rows', positive, 1)
    .addOption(
      new Option('--node-flags <flags>', "for Rowcast's node, as in --node-flags=--cpu-prof")
        .default([], 'none')
        .argParser((text) => text.trim().split(/\s+/)),
    )
    // Unlike /tmp, /var/tmp is on a disk nearly everywhere.
    .option('--dir <folder>', 'where data goes', existsSync('/var/tmp') ? '/var/tmp' : tmpdir())
    .option('--keep', "keep each server's data and logs")
    .addOption(write.conflicts(['servers', 'scale', 'nodeFlags']))
    .parse();

  const options = command.opts<Options>();
  const dir = resolve(options.dir);
  if (!existsSync(dir)) command.error(`error: ${dir} does not exist.`);
  if (statfsSync(dir).type === TMPFS) {
    command.error(
      `error: ${dir} is in memory, where a flush is free. Give --dir a folder on a disk.`,
    );
  }
  return { ...options, dir };
}
