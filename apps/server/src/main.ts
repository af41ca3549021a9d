#!/usr/bin/env node
import { type Command, InvalidArgumentError, Option, program } from 'commander';
import type { ListenOptions } from './cli/listen.js';
import type { PublishOptions } from './cli/publish.js';
import type { UninstallOptions } from './cli/uninstall.js';
import type { WatchOptions } from './cli/watch.js';
import { VERSION } from './platform/version.js';

function replicaCount(text: string): number {
  if (/^\d+$/.test(text) && +text >= 1 && +text <= 256) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 256.');
}

function positive(text: string): number {
  if (/^\d+$/.test(text) && +text >= 1) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const hubUrl = new Option('--url <url>', "the hub's address")
  .env('ROWCAST_URL')
  .default('http://127.0.0.1:3000');
const hubToken = new Option('--token <token>', 'an API key or token').env('ROWCAST_TOKEN');

function requireToken(command: Command): void {
  if (!command.getOptionValue('token'))
    throw new Error('Set ROWCAST_TOKEN to an API key or token.');
}

const HYPHEN_HINT =
  'If that is no option, put the options first, then --, then the other arguments.\n';

// A reader such as `head` may leave early, which is no reason to leave the work half done.
process.stderr.on('error', () => undefined);
process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
  if (code === 'EPIPE') return;
  console.error(`rowcast: The output could not be written: ${message}`);
  process.exitCode = 1;
});

// Each command loads its own code, so that the small ones start quickly.
program
  .name('rowcast')
  .description('A notification hub with no broker. Settings come from the environment or .env.')
  .version(VERSION)
  // Otherwise a message such as "-Very bad" would be taken for -V.
  .enablePositionalOptions()
  .configureOutput({
    outputError: (text, write) =>
      write(text + (text.includes('unknown option') ? HYPHEN_HINT : '')),
  });

program
  .command('serve')
  .description('serve the API, the sockets and the console')
  .option('--replicas <count>', 'processes to run on the one port', replicaCount, 1)
  .action(async (options: { replicas: number }) => (await import('./cli/serve.js')).serve(options));

program
  .command('publish')
  .description('publish a notification; with no title, one for each line of standard input')
  .usage('[options] (<channel> | --to <user>) [title] [message | -]')
  .argument('[words...]', 'the channel, title and message; - as the message reads standard input')
  .option('--to <user>', 'send it to one user (id, email or external id) instead of a channel')
  .option('--priority <priority>', 'low, medium, high or critical')
  .option('--type <type>', 'info, success, warning or error')
  .option('--source <name>', 'the device or system that it is about')
  .option('--tag <tag>', 'may be repeated', repeated)
  .option('--data <json>', 'any JSON object')
  .option('--link <url>', 'where a click on it leads')
  .option('--action <label=url>', 'a further link; may be repeated', repeated)
  .option('--key <key>', 'replace the open notification that has this key')
  .option('--send-at <time>', 'publish it then, such as 2026-03-04T10:30Z; no zone means UTC')
  .option('--transient', 'deliver it live without storing it')
  .option('--text', 'take each line as text, whatever it holds, and wait for a hub that is away')
  .option('--idempotency-key <key>', 'makes it safe to run the same command again')
  .addOption(hubUrl)
  .addOption(hubToken)
  .hook('preAction', requireToken)
  .action(async (words: string[], options: PublishOptions) =>
    (await import('./cli/publish.js')).publish(words, options),
  );

program
  .command('listen')
  .description('print what arrives, as JSON lines when piped')
  .argument('[channels...]', 'default: everything that you may hear')
  .option('--inbox', 'listen to your inbox')
  .option('--since <cursor>', 'start after this cursor instead of now')
  .option('--count <rows>', 'exit after this many rows', positive)
  .option('--json', 'print JSON lines to a terminal too')
  .addOption(hubUrl)
  .addOption(hubToken)
  .hook('preAction', requireToken)
  .action(async (channels: string[], options: ListenOptions) =>
    (await import('./cli/listen.js')).listen(channels, options),
  );

program
  .command('reset-password')
  .description('give a user a new password, print it, and end their sessions')
  .argument('[email]', 'whose password (default: ADMIN_EMAIL)')
  .option('--org <slug>', 'their org, if the email is used in several')
  .action(async (email: string | undefined, options: { org?: string }) =>
    (await import('./cli/reset-password.js')).resetPassword(email, options),
  );

program
  .command('watch')
  .description("send each insert, update and delete of an application's table as a notify")
  .argument('<table>', 'a table in the same database')
  .requiredOption('--channel <name>', 'where its changes go')
  .option('--columns <a,b>', 'the columns to send (default: all)')
  .option('--org <slug>', "the channel's org", 'default')
  .action(async (table: string, options: WatchOptions) =>
    (await import('./cli/watch.js')).watch(table, options),
  );

program
  .command('unwatch')
  .description("stop sending a table's changes")
  .argument('<table>', 'a watched table')
  .action(async (table: string) => (await import('./cli/watch.js')).unwatch(table));

program
  .command('watches')
  .description('list the watched tables, and the state of each watch')
  .option('--json', 'print a JSON array')
  .action(async (options: { json?: boolean }) =>
    (await import('./cli/watch.js')).listWatches(options),
  );

program
  .command('doctor')
  .description('check files, grants, schema, pooler and watches, and say how to mend each')
  .action(async () => (await import('./cli/doctor.js')).doctor());

program
  .command('uninstall')
  .description('remove all that Rowcast added to the database, and nothing else')
  .option('--yes', 'do not ask')
  .option('--force', "go on although the application's own triggers or functions use Rowcast")
  .action(async (options: UninstallOptions) =>
    (await import('./cli/uninstall.js')).uninstall(options),
  );

program
  .command('backup')
  .description('write a checked copy of the SQLite database, while hubs go on serving')
  .argument('<file>', 'where to write it')
  .option('--force', 'replace the file if it exists')
  .action(async (file: string, options: { force?: boolean }) =>
    (await import('./cli/backup.js')).backupCommand(file, options),
  );

program
  .command('restore')
  .description('replace the SQLite database with a backup, keeping the old one beside it')
  .argument('<file>', 'a backup, or - to read one from standard input')
  .action(async (file: string) => (await import('./cli/backup.js')).restoreCommand(file));

program
  .command('migrate-to-postgres')
  .description('copy a SQLite hub, whole, into a Postgres database that holds none')
  .argument('[url]', 'the Postgres database (default: DATABASE_URL)')
  .option('--from <file>', 'the SQLite file (default: DATABASE_PATH)')
  .action(async (url: string | undefined, options: { from?: string }) =>
    (await import('./cli/migrate-to-postgres.js')).migrateToPostgres(url, options),
  );

try {
  await program.parseAsync();
} catch (error) {
  console.error(`rowcast: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
