import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import { invalid, RowcastError } from '#domain';

const DECODERS = new Map([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);

/** No text starts like this, so a compressed file needs no header. */
export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** It stops at the limit, so a small body cannot unfold into a large one. */
export async function decompress(bytes: Buffer, encoding: string, limit: number): Promise<Buffer> {
  const decode = DECODERS.get(encoding.toLowerCase());
  if (!decode) throw invalid(`The content encoding "${encoding}" is not supported. Use gzip.`);
  try {
    return await decode(bytes, { maxOutputLength: limit });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE')
      throw invalid(`The body is not valid ${encoding}.`);
    throw new RowcastError('too_large', `The body must be at most ${limit} bytes, decompressed.`);
  }
}
