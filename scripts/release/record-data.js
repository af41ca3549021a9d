import { setTimeout as sleep } from 'node:timers/promises';
import { Caller } from './caller.js';
import { startProvider } from './provider.js';
import { addOutside, startMailServer } from './scenario-outside.js';
import * as scenario from './scenario.js';

/** With these, a hub serves the record alike on any later day. */
const SETTINGS = { TOKEN_LIFETIME: '5200w', FEED_RETENTION: 'forever', AUDIT_RETENTION: 'forever' };

/** The tables that may be empty, and why. */
const EMPTY = {
  rowcast_staged: 'Its rows last only until they are moved into the feed.',
  rowcast_staged_commits: 'As rowcast_staged.',
  rowcast_staged_gaps: 'As rowcast_staged.',
  rowcast_erasures: 'Its rows last only until their deletion is done.',
  rowcast_leases: 'Its rows last only while their holder works.',
  rowcast_search_idx: 'It is part of the old index, which only an upgraded database fills.',
  rowcast_block_counts: 'It is derived, from the first 1,024 rows on.',
};

/** A replica stores the name of its host, which has no place in the repository. */
const HIDE_HOST = `data:text/javascript,
  import os from 'node:os'; import { syncBuiltinESMExports } from 'node:module';
  os.hostname = () => 'hub'; syncBuiltinESMExports();`;

/** Waits, since a hub writes its figures and its search index in the background. */
async function requireRowsEverywhere(db) {
  for (const deadline = Date.now() + 30_000; ; await sleep(200)) {
    const empty = [];
    for (const { name } of await db.tables()) {
      if (!EMPTY[name] && (await db.query(`SELECT 1 FROM ${name} LIMIT 1`)).length === 0) {
        empty.push(name);
      }
    }
    if (empty.length === 0) return;
    if (Date.now() < deadline) continue;
    throw new Error(
      `These tables are empty: ${empty.join(', ')}. Fill them in scripts/release/scenario.js, ` +
        'or give the reason in EMPTY in scripts/release/record-data.js.',
    );
  }
}

async function fill(checkout, db, folder, provider) {
  const mail = await startMailServer();
  const env = {
    ...SETTINGS,
    ...db.env,
    ...provider.env,
    ...mail.env,
    ADMIN_PASSWORD: scenario.PASSWORD,
  };
  const hub = await checkout.serve(folder, { ...env, REPORT_EVERY_MS: '500' }, [
    '--import',
    HIDE_HOST,
  ]);
  const { logins, callers, ended } = await scenario.addAccounts(hub.url);
  const identities = await scenario.addIdentities(callers, provider);
  await scenario.addChannels(callers);

  // These stay connected, and so leave delivery counts and presence.
  const cursors = {};
  for (const name of ['member', 'viewer', 'acme']) {
    cursors[name] = (await callers[name].listen()).cursor;
  }
  const sent = await scenario.addNotifications(callers);
  for (const { path, key, body } of scenario.IDEMPOTENT) {
    await callers.key.must('POST', path, body, { 'idempotency-key': key });
  }
  const shell = { ROWCAST_URL: hub.url, ROWCAST_TOKEN: callers.key.token };
  await checkout.run(['publish', 'yard', 'From the shell', '--tag', 'cli'], folder, shell);

  await db.query('CREATE TABLE orders (id integer PRIMARY KEY, state text, note text)');
  await checkout.run(
    ['watch', 'orders', '--channel', 'orders', '--columns', 'id,state'],
    folder,
    db.env,
  );
  await db.query(`INSERT INTO orders VALUES (0, 'new', 'secret')`);

  const listener = checkout.program('listener', { ...db.env, UNTIL: 'handled' });
  await listener.prints(/started/);
  await callers.key.must('POST', '/api/notify', { channel: 'shipping', payload: 'handled' });
  await listener.finished();

  if ((await db.tables()).some(({ name }) => name === 'rowcast_outbox')) await addOutside(callers);

  await callers.admin.must('GET', '/api/notifications?q=truck');
  await requireRowsEverywhere(db);
  await hub.stop();
  mail.stop();
  for (const statement of scenario.PLAIN_SQL) await db.query(statement);

  const everyone = Object.entries({ ...callers, ...ended });
  const tokens = Object.fromEntries(everyone.map(([name, { token }]) => [name, token]));
  const reads = [
    ...scenario.readsOf(callers, sent),
    ...Object.keys(ended).map((name) => [name, '/api/auth/me']),
  ];
  return { tokens, logins, identities, cursors, reads };
}

/** Has the release fill a database and saves it. Gives what the release then serves from it. */
export async function recordData(checkout, db, folder, target) {
  const provider = await startProvider();
  const { cursors, reads, ...accounts } = await fill(checkout, db, folder, provider);
  provider.stop();
  await db.save(target);

  const hub = await checkout.serve(folder, { ...SETTINGS, ...db.env });
  const as = (name) => new Caller(hub.url, accounts.tokens[name]);
  const responses = [];
  for (const [caller, path] of reads) {
    const { status, body } = await as(caller).request('GET', path);
    // An error's code is for programs. Its sentence may be reworded.
    responses.push({ caller, path, status, body: { ...body, error: undefined } });
    if (body.meta?.next && path.endsWith('limit=2')) {
      reads.push([caller, `${path}&before=${body.meta.next}`]);
    }
  }
  const repeats = [];
  for (const { path, key, body } of scenario.IDEMPOTENT) {
    const response = await as('key').request('POST', path, body, { 'idempotency-key': key });
    repeats.push({ caller: 'key', path, key, body, response });
  }
  // Last, since a replay adds to the delivery counts.
  const replays = [];
  for (const [caller, since] of Object.entries(cursors)) {
    const frames = await (
      await as(caller).listen(since)
    ).until(({ payload }) => payload === 'last');
    replays.push({ caller, since, frames: frames.filter(({ type }) => type !== 'position') });
  }
  await hub.stop();
  await db.close();
  return { settings: SETTINGS, ...accounts, responses, repeats, replays };
}
