import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'dotenv';
import { decodeText } from '../input/decode.js';
import { type Environment, EnvReader } from './env-reader.js';
import { Settings } from './settings.js';

const ENV_FILE = '.env';

/** A # that follows a quoted value or a space starts a comment. Any other is part of a value. */
const QUOTED_OR_HASH = /^([^=#\n]*=[ \t]*(["'`]).*?\2#)|(?<=\S)#/gm;

/** Stands in for a #, at which dotenv would end the value. No setting can hold it. */
const HIDDEN_HASH = '\0';

function readEnvFile(): string {
  try {
    return decodeText(readFileSync(ENV_FILE), ENV_FILE);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return '';
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const cause = code === 'EISDIR' ? 'it is a folder' : message;
    throw new Error(`${resolve(ENV_FILE)} cannot be read: ${cause}.`, { cause: error });
  }
}

function parseEnvFile(text: string): Environment {
  const hidden = text.replace(QUOTED_OR_HASH, (match, quoted?: string) =>
    quoted ? match : HIDDEN_HASH,
  );
  return Object.fromEntries(
    Object.entries(parse(hidden)).map(([name, value]) => [
      name,
      value.replaceAll(HIDDEN_HASH, '#'),
    ]),
  );
}

/** Taking a comment for part of the path would start an empty hub beside the real one. */
function refuseCommentInPath(path = ''): void {
  const [before = ''] = path.split('#');
  if (before === path || existsSync(path) || !existsSync(before) || /[/\\]$/.test(before)) return;
  throw new Error(
    `DATABASE_PATH in ${ENV_FILE} names ${path}, but only ${before} exists. Put a space before the # of a comment.`,
  );
}

/** The environment wins over the file, unless its value is blank. */
export function loadSettings(): Settings {
  const file = parseEnvFile(readEnvFile());
  const given = Object.fromEntries(
    Object.entries(process.env).filter(([, value]) => value?.trim()),
  );
  if (!given.DATABASE_PATH) refuseCommentInPath(file.DATABASE_PATH);
  return new Settings(new EnvReader({ ...file, ...given }));
}
