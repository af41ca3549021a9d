import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Checkout } from '../../../../scripts/release/checkout.js';
import { ENGINE, type TestDatabase } from '#testing/database';

const ROOT = fileURLToPath(new URL('../../../../', import.meta.url));
const FOLDER = join(ROOT, 'releases');

export const CURRENT = new Checkout(ROOT);

/** One folder of releases/. */
export class Release {
  constructor(readonly name: string) {}

  private path(file: string) {
    return join(FOLDER, this.name, file);
  }

  read(file: string) {
    return JSON.parse(readFileSync(this.path(file), 'utf8'));
  }

  /** Leaves out the differences that corrections.json gives a reason for. */
  uncorrected(differences: string[]) {
    const reasons = existsSync(this.path('corrections.json')) ? this.read('corrections.json') : {};
    return differences.filter((difference) => !reasons[difference]);
  }

  /** Puts the release's data into an empty database, and gives a connection to it. */
  async restore(database: TestDatabase) {
    if (database.url) {
      // The dump changes its connection's search path.
      await database.connect().query(readFileSync(this.path('postgres.sql'), 'utf8'));
    } else {
      mkdirSync(dirname(database.path), { recursive: true });
      copyFileSync(this.path('sqlite.db'), database.path);
    }
    const db = database.connect();
    // No setting keeps a receipt beyond 24 hours, so this is the one value that is brought forward.
    await db.query('UPDATE rowcast_receipts SET created_at = ?', new Date().toISOString());
    return db;
  }

  /** The credentials and cursors that the release gave out, and what it served. */
  record(engine = ENGINE) {
    return this.read(`${engine}.json`);
  }
}

export const RELEASES = readdirSync(FOLDER, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => new Release(name));
