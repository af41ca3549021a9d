import { spawnSync } from 'node:child_process';
import { Contestant } from './contestant.js';
import { Cores } from './host/cores.js';
import { canReadUsage } from './host/usage.js';
import { readOptions } from './options.js';
import { reason } from './report/format.js';
import { describeSetup, writePage } from './report/page.js';
import { renderTables } from './report/tables.js';
import { Results } from './results.js';
import { serversFor } from './servers/index.js';
import { SERVER_LABELS, SERVER_NAMES, type ServerName } from './servers/server.js';
import { WORKLOADS } from './workloads/index.js';
import type { Workload } from './workloads/workload.js';

const options = readOptions();
const cores = Cores.claim();
const results = new Results(options.results);
const SERVERS = serversFor(options.against);

/** The chosen servers that can run here, each with its versions. */
async function findServers(): Promise<Map<ServerName, string>> {
  const found = new Map<ServerName, string>();
  for (const name of options.servers) {
    if (name === 'earlier' && options.against === undefined) continue;
    try {
      found.set(name, await SERVERS[name].describe());
    } catch (error) {
      console.log(`Skipping ${SERVER_LABELS[name]}: ${reason(error)}.`);
    }
  }
  return found;
}

/** Servers take turns, so that a slow spell of the machine falls on all of them. */
async function takeTurns(workload: Workload, servers: ServerName[], runs: number): Promise<void> {
  const contestants = servers.map(
    (name) => new Contestant(workload, name, SERVERS[name], options, cores),
  );
  for (const contestant of contestants) await contestant.prepare();
  for (let round = 0; round < runs; round++) {
    for (const contestant of contestants) await contestant.run(results);
  }
  for (const contestant of contestants) await contestant.close();
}

// Exiting, unlike dying of the signal, lets the open sandboxes clean up.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const servers = await findServers();
for (const workload of WORKLOADS.filter(({ name }) => options.workloads.includes(name))) {
  const present = workload.servers.filter((name) => servers.has(name));
  results.forget(workload.name);
  if (workload.readsUsage && !canReadUsage) {
    console.log(`Skipping ${workload.name}: it reads memory and CPU time from Linux's /proc.`);
  } else if (workload.program && spawnSync(workload.program, ['--version']).status !== 0) {
    console.log(`Skipping ${workload.name}: ${workload.program} is not installed.`);
  } else if (workload.once) {
    for (const server of present) await takeTurns(workload, [server], 1);
  } else {
    await takeTurns(workload, present, options.runs);
  }
}

const setup = describeSetup(options, cores, results, servers);
console.log(`\n${await renderTables(results, SERVER_NAMES)}\n${setup}`);
if (options.scale !== 1) console.log(`Connections and rows were ${options.scale}× those named.`);
const isWhole = !process.exitCode && WORKLOADS.every(({ name }) => results.has(name));
if (options.write && isWhole) await writePage(results, setup);
else if (options.write)
  console.log('A workload failed or was not run, so docs/ is left as it was.');
