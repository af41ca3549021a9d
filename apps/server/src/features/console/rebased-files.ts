import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

/** What apps/web/next.config.mjs builds the console with, in place of a base path. */
const PLACEHOLDER = '/__base_path__';

const TEXT_TYPES: Partial<Record<string, string>> = {
  '.txt': 'text/plain',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

export interface RebasedFile {
  type: string;
  text: string;
  gzipped: Buffer;
}

/** Those of the console's files that name its base path, with the real one put in. */
export class RebasedFiles {
  /** Bounded by the export, since only its files are asked for. */
  private readonly known = new Map<string, RebasedFile | null>();

  constructor(
    private readonly root: string,
    private readonly basePath: string,
  ) {}

  async text(name: string): Promise<string> {
    return this.rebase(await readFile(join(this.root, name), 'utf8'));
  }

  /** Null for a file that can be sent as it is. */
  async find(name: string): Promise<RebasedFile | null> {
    if (!this.known.has(name)) this.known.set(name, await this.load(name));
    return this.known.get(name) ?? null;
  }

  private async load(name: string): Promise<RebasedFile | null> {
    const type = TEXT_TYPES[extname(name)];
    const built = type && (await readFile(join(this.root, name), 'utf8'));
    if (!type || !built?.includes(PLACEHOLDER)) return null;
    const text = this.rebase(built);
    return { type: `${type}; charset=utf-8`, text, gzipped: await promisify(gzip)(text) };
  }

  private rebase(built: string): string {
    return built.split(PLACEHOLDER).join(this.basePath);
  }
}
