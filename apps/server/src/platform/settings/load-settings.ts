import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { decodeText } from '../input/decode.js';
import { EnvReader } from './env-reader.js';
import { Settings } from './settings.js';

const ENV_FILE = '.env';

/** The environment wins over the file. */
export function loadSettings(): Settings {
  const file = existsSync(ENV_FILE) ? parse(decodeText(readFileSync(ENV_FILE), ENV_FILE)) : {};
  return new Settings(new EnvReader({ ...file, ...process.env }));
}
