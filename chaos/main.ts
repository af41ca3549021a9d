import { randomInt } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { hasPostgres } from '../libs/testing/postgres-server.js';
import { check } from './checker.js';
import { type Engine, ENGINES } from './database.js';
import { Dice } from './dice.js';
import { CAN_FILL_DISK } from './faults.js';
import type { History } from './history.js';
import { run } from './run.js';

const MAX_ROUNDS = 100;
const VIOLATIONS_SHOWN = 20;

interface Options {
  seed: string;
  rounds: number;
  engine?: Engine;
  check?: string;
}

function roundCount(text: string): number {
  if (/^\d+$/.test(text) && +text >= 1 && +text <= MAX_ROUNDS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_ROUNDS}.`);
}

/** Prints the verdict, and says whether the history is sound. */
function judge(history: History): boolean {
  const violations = check(history);
  for (const { kind, detail } of violations.toReversed().slice(0, VIOLATIONS_SHOWN)) {
    console.log(`  ${kind}: ${detail}`);
  }
  const acknowledged = history.publishes.filter(({ ackedAt }) => ackedAt !== null).length;
  const heard = history.hearings.reduce((sum, { keys }) => sum + keys.length, 0);
  const posted = history.webhooks.reduce((sum, { requests }) => sum + requests.length, 0);
  console.log(
    `  ${acknowledged} acknowledged, ${history.stored.length} stored, ${heard} deliveries, ${posted} webhook requests: ` +
      (violations.length > 0
        ? `FAILED, violations: ${violations.length}`
        : 'none lost, repeated or reordered'),
  );
  if (violations.length > 0) process.exitCode = 1;
  return violations.length === 0;
}

async function runAndJudge(engine: Engine, { seed, rounds }: Options): Promise<void> {
  console.log(`${engine}, --seed ${seed} --rounds ${rounds}`);
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-chaos-'));
  const history = await run(engine, new Dice(seed).for(engine), rounds, folder);
  if (judge(history)) {
    rmSync(folder, { recursive: true });
  } else {
    writeFileSync(join(folder, 'history.json'), JSON.stringify(history));
    console.log(`  history.json and the replicas' logs are in ${folder}`);
  }
}

const options = new Command('npm run chaos --')
  .option('--seed <seed>', 'decides the faults and their order', String(randomInt(1_000_000)))
  .option('--rounds <count>', 'how often each fault strikes', roundCount, 5)
  .addOption(new Option('--engine <name>', 'only this one').choices(ENGINES))
  .option('--check <file>', 'only check a saved history.json')
  .parse()
  .opts<Options>();

if (options.check === undefined) {
  if (!CAN_FILL_DISK) console.warn('The full disk is left out: it needs prlimit, from util-linux.');
  // Exiting, unlike dying of the signal, lets Postgres's files be removed.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
  const engines = options.engine
    ? [options.engine]
    : ENGINES.filter((it) => it === 'sqlite' || hasPostgres());
  for (const engine of engines) await runAndJudge(engine, options);
} else {
  judge(JSON.parse(readFileSync(options.check, 'utf8')) as History);
}
