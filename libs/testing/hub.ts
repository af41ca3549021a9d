import { rmSync } from 'node:fs';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { Api } from './api.js';
import { DISCARDED_PASSWORD, storeCheapHash } from './cheap-password.js';
import { createDatabase, ENGINE, type TestDatabase } from './database.js';
import { type Env, Rowcast } from './process.js';

export const ADMIN = { email: 'admin@example.com', password: 'operator password' };
export const PASSWORD = 'correct horse battery';

export type Replica = Rowcast & { url: string };

let serial = 0;

/** A fresh org with its admin, who makes the other accounts. */
export class Org {
  constructor(
    readonly slug: string,
    readonly admin: Api,
  ) {}

  /** A user with a minted token. `fields` go to POST /api/users. */
  async user(role = 'member', fields = {}) {
    const details = { email: `${role}-${++serial}@example.com`, role, ...fields };
    const { data: user } = await this.admin.must('POST', '/api/users', details);
    const { data } = await this.admin.must('POST', '/api/auth/token', { user: user.id });
    return new Api(this.admin.url, data.token, user);
  }

  async key(role = 'member') {
    const { data } = await this.admin.must('POST', '/api/keys', { name: `${role} key`, role });
    return new Api(this.admin.url, data.key, data);
  }

  /** The admin is a member too. */
  async privateChannel(name: string, ...members: Api[]) {
    await this.admin.must('POST', '/api/channels', { name, visibility: 'private' });
    for (const { id } of members)
      await this.admin.must('PUT', `/api/channels/${name}/members/${id}`);
  }
}

export interface HubOptions {
  /** Separate processes, each on a port of its own: how many, or the settings that each adds to `env`. */
  replicas?: number | Env[];
  env?: Env;
  /** Runs the built files as a user does, and not their bundle. */
  plain?: boolean;
}

/** Built servers on one throwaway database. */
export class Hub {
  database!: TestDatabase;
  readonly replicas: Replica[] = [];
  /** The admin of the org `default`, on the first replica. */
  operator!: Api;
  private readonly processes: Rowcast[] = [];

  constructor(private readonly options: HubOptions) {}

  get url() {
    return this.replicas[0].url;
  }

  get anonymous() {
    return new Api(this.url);
  }

  get defaultOrg() {
    return new Org('default', this.operator);
  }

  async start() {
    const { replicas = 1 } = this.options;
    const settings = Array.isArray(replicas) ? replicas : Array<Env>(replicas).fill({});
    this.database = await createDatabase(ENGINE, { migrated: settings.length > 0 });
    const serve = (env: Env) => this.serve({ ADMIN_PASSWORD: DISCARDED_PASSWORD, ...env });
    this.replicas.push(...(await Promise.all(settings.map(serve))));
    if (settings.length === 0) return this;
    await storeCheapHash(this.database, ADMIN);
    this.operator = await this.login(ADMIN);
    return this;
  }

  /** Runs a command with the hub's settings. It is ended with the hub. */
  run(args: string[], env: Env = {}) {
    const settings = {
      PORT: '0',
      ADMIN_PASSWORD: ADMIN.password,
      ...this.database.env,
      ...this.options.env,
      ...env,
    };
    this.processes.push(new Rowcast(args, this.database.folder, settings, this.options));
    return this.processes.at(-1)!;
  }

  async serve(env: Env = {}, args: string[] = []): Promise<Replica> {
    const rowcast = this.run(['serve', ...args], env);
    return Object.assign(rowcast, { url: await rowcast.listening() });
  }

  async login(credentials: object, replica: { url: string } = this) {
    const { data } = await new Api(replica.url).must('POST', '/api/auth/login', credentials);
    return new Api(replica.url, data.token, data.user);
  }

  async org() {
    const slug = `org-${++serial}`;
    const admin = { email: `admin@${slug}.example.com`, password: PASSWORD };
    // A replica that the test started itself may be on another database.
    const isOurs = this.options.replicas !== 0;
    const password = isOurs ? DISCARDED_PASSWORD : PASSWORD;
    await this.operator.must('POST', '/api/orgs', { slug, admin: { ...admin, password } });
    if (isOurs) await storeCheapHash(this.database, admin);
    return new Org(slug, await this.login({ ...admin, org: slug }, this.operator));
  }

  async stop() {
    await Promise.all(this.processes.map((rowcast) => rowcast.stop('SIGKILL')));
    await this.database.remove();
  }

  /** For a process that is ending, and can wait for nothing. A Postgres database goes with its server. */
  abandon() {
    for (const { child } of this.processes) child.kill('SIGKILL');
    rmSync(this.database.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

const shared = new Hub({ replicas: 2 });
let sharedStart: Promise<Hub> | undefined;

function startShared() {
  process.once('exit', () => shared.abandon());
  // Vitest ends a worker with a signal, which would skip the `exit` event.
  for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => process.exit());
  return shared.start();
}

/**
 * Two replicas with default settings, which go on to serve the next files of this Vitest worker.
 * For tests that keep to their own orgs, stop no replica and leave the schema alone.
 */
export function useSharedHub() {
  beforeAll(async () => void (await (sharedStart ??= startShared())));
  return shared;
}

/** One hub for all the tests of a file. Give each test an org of its own. */
export function useHub(options: HubOptions = {}) {
  const hub = new Hub(options);
  beforeAll(async () => void (await hub.start()));
  afterAll(() => hub.stop());
  return hub;
}

/** A hub for the running test alone. */
export function startHub(options: HubOptions = {}) {
  const hub = new Hub(options);
  onTestFinished(() => hub.stop());
  return hub.start();
}
