import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { DEFAULT_ORG } from '#domain';
import { HashQueue, type Origin } from './hash-queue.js';

/** 32 MiB for each hash. The cost is stored with the hash, so that it can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 1 };
const KEY_BYTES = 32;
const MAX_WAITING = 200;

/** For a command, or for the operator. */
const OPERATOR: Origin = { org: DEFAULT_ORG, address: null };

const queue = new HashQueue(MAX_WAITING);

function derive(
  password: string,
  salt: Buffer,
  cost: typeof COST,
  origin: Origin,
): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  return queue.run(
    origin,
    () =>
      new Promise<Buffer>((resolve, reject) => {
        // Keyboards differ in how they compose an accent.
        scrypt(password.normalize('NFKC'), salt, KEY_BYTES, options, (error, key) => {
          if (error) reject(error);
          else resolve(key);
        });
      }),
  );
}

export async function hashPassword(password: string, origin = OPERATOR): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST, origin);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join(
    '$',
  );
}

/** Takes as long with no stored hash, so that timing does not tell which accounts exist. */
export async function verifyPassword(
  password: string,
  stored: string | null,
  origin: Origin,
): Promise<boolean> {
  const [, N = COST.N, r = COST.r, p = COST.p, salt = '', key = ''] = stored?.split('$') ?? [];
  const actual = await derive(
    password,
    Buffer.from(salt, 'base64'),
    { N: +N, r: +r, p: +p },
    origin,
  );
  return stored !== null && timingSafeEqual(actual, Buffer.from(key, 'base64'));
}

export const generatePassword = (): string => randomBytes(12).toString('hex');
