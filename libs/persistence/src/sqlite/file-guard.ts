import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import pLimit from 'p-limit';
import type { Connection } from '../connection.js';
import type { SqliteConnection } from './connection.js';
import { type FileState, hasContent, isSameFile, stateOf } from './files.js';
import { Overwrites } from './overwrites.js';
import { foldLog, rescue, setAside } from './salvage.js';

/** So that an idle process, too, soon takes its log away from a file that has replaced its own. */
const LOOK_EVERY_MS = 250;

export const FILES_LOST = 'The files that this replica has open are no longer the database.';
const RESTART = 'Stop every hub and start them again.';

/** Its message names paths, so it is for the operator. */
export class FilesLostError extends Error {
  constructor(cause: string, advice: string) {
    super(`${FILES_LOST} ${cause} ${advice}`);
  }
}

/** `named` is what the configured path leads to, through any links. */
type Files = Record<'named' | 'database' | 'log' | 'index', FileState | null>;

const hasShrunk = (was: FileState | null, is: FileState | null): boolean =>
  (is?.size ?? 0) < (was?.size ?? 0);

/**
 * SQLite goes on committing to files that were removed or replaced. This notices, by their state
 * alone, and saves what it can. A loss is final: another process may have used the paths since.
 */
export class FileGuard {
  private readonly namedPath: string;
  private readonly path: string;
  private readonly overwrites: Overwrites;
  private readonly inTurn = pLimit(1);
  private known: Files;
  private loss: FilesLostError | null = null;
  private salvaging: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  /** `witness` is a reading connection for this guard alone. */
  constructor(
    path: string,
    private readonly writing: Connection,
    private readonly witness: SqliteConnection,
  ) {
    this.namedPath = resolve(path);
    this.path = realpathSync(path);
    this.overwrites = new Overwrites(this.path, witness);
    this.known = this.look();
  }

  async start(): Promise<void> {
    await this.overwrites.ofDatabase(false);
    this.timer = setInterval(() => void this.notice(), LOOK_EVERY_MS).unref();
  }

  /** Looks at the files, and rejects unless they are still the database. */
  async verify(): Promise<void> {
    await this.notice();
    if (this.loss) throw this.loss;
  }

  /** For reads, which go by the last look. */
  unlessLost<T>(work: () => Promise<T>): Promise<T> {
    return this.loss ? Promise.reject(this.loss) : work();
  }

  /**
   * Closing last, a writer folds its log into the file and removes the side files, whoever's they
   * are by then. A reader does neither, so after a loss the witness outlasts the writer.
   */
  async closeWith(writing: SqliteConnection): Promise<void> {
    clearInterval(this.timer);
    await this.inTurn(() => this.examine());
    await this.salvaging;
    for (const db of this.loss ? [writing, this.witness] : [this.witness, writing])
      await db.close();
  }

  private look(): Files {
    const database = stateOf(this.path);
    return {
      named: this.namedPath === this.path ? database : stateOf(this.namedPath),
      database,
      log: stateOf(`${this.path}-wal`),
      index: stateOf(`${this.path}-shm`),
    };
  }

  private async notice(): Promise<void> {
    if (this.loss) return;
    const [was, is] = [this.known, this.look()];
    const isAsItWas =
      isSameFile(was.named, is.named) &&
      isSameFile(was.database, is.database) &&
      isSameFile(was.log, is.log) &&
      isSameFile(was.index, is.index) &&
      was.database?.ctimeNs === is.database?.ctimeNs &&
      was.database?.size === is.database?.size &&
      !hasShrunk(was.log, is.log);
    if (!isAsItWas) await this.inTurn(() => this.examine());
    else if (was.log?.size !== is.log?.size) this.known = is;
  }

  private async examine(): Promise<void> {
    if (this.loss) return;
    const { path, overwrites } = this;
    const [was, is] = [this.known, this.look()];
    const isInPlace = (): boolean => isSameFile(was.database, stateOf(path));
    const isOverwritten =
      isInPlace() && (await overwrites.ofDatabase(hasShrunk(was.database, is.database)));
    if (!isInPlace()) {
      this.setSideFilesAside();
      this.lose(`${path} was removed, moved or replaced.`, async () => {
        await foldLog(this.writing);
        return this.rescue();
      });
    } else if (isOverwritten) {
      this.setSideFilesAside();
      this.lose(
        `${path} was overwritten.`,
        'Stop every hub, and restore a backup unless it is one.',
      );
    } else if (!isSameFile(was.log, is.log)) {
      this.lose(`${path}-wal was removed or replaced.`, async () => {
        // A log with content is a newcomer's, who builds on the file as it is.
        const isFolded = !hasContent(`${path}-wal`) && (await foldLog(this.writing));
        this.setSideFilesAside();
        return isFolded ? RESTART : this.rescue();
      });
    } else if (hasShrunk(was.log, is.log) && (await overwrites.ofLog())) {
      this.setSideFilesAside();
      this.lose(`${path}-wal was cut short.`, 'Stop every hub, and restore a backup.');
    } else if (!isSameFile(was.index, is.index)) {
      this.lose(`${path}-shm was removed or replaced.`, RESTART);
    } else if (!isSameFile(was.named, is.named)) {
      this.lose(`${this.namedPath} no longer leads to ${path}.`, RESTART);
    } else {
      this.known = is;
    }
  }

  /** `advice` is what the operator should do, or the work that finds that out. */
  private lose(cause: string, advice: string | (() => Promise<string>)): void {
    if (typeof advice === 'string') {
      this.loss = new FilesLostError(cause, advice);
      return;
    }
    this.loss = new FilesLostError(
      cause,
      'Their content is being saved: do not stop this process.',
    );
    this.salvaging = advice()
      .catch((error: unknown) => `No copy could be saved (${String(error)}). Restore a backup.`)
      .then((outcome) => this.lose(cause, outcome));
  }

  private setSideFilesAside(): void {
    setAside(this.path, '-wal', this.known.log);
    setAside(this.path, '-shm', this.known.index);
  }

  private async rescue(): Promise<string> {
    const copy = await rescue(this.witness, this.path);
    return `${RESTART} To go on with all that was acknowledged, run in between: rowcast restore ${copy}`;
  }
}
