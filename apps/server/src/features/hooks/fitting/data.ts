import { type ContentLimits, isRecord } from '#domain';
import { isNested } from '../reading/values.js';
import { cutToBytes, storable } from './cut.js';

type Json = Record<string, unknown>;

const CUT = { _cut: true };

/** In data that does not fit, one text may take this share, so that it crowds out no other field. */
const TEXT_SHARE = 1 / 4;

const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/** With no prototype, "__proto__" is a name like any other. */
const emptyLike = (value: object): Json =>
  (Array.isArray(value) ? [] : Object.create(null)) as Json;

/** Copies the outermost values first, until the bytes are used up. */
function copyWithin(
  source: Json,
  { maxDataBytes, maxDataDepth }: ContentLimits,
  maxTextBytes: number,
): { copy: Json; isWhole: boolean } {
  const copy = emptyLike(source);
  const queue: [from: Json, to: Json, depth: number][] = [[source, copy, 1]];
  let room = maxDataBytes - sizeOf(CUT);
  let isWhole = true;
  for (const [from, to, depth] of queue) {
    for (const name of Object.keys(from)) {
      const value = from[name];
      if (value === undefined) continue;
      let kept: unknown = value;
      if (typeof value === 'string') kept = cutToBytes(storable(value), maxTextBytes);
      else if (isNested(value)) kept = depth < maxDataDepth ? emptyLike(value) : '…';
      const key = storable(name);
      room -= sizeOf(kept) + 1 + (Array.isArray(to) ? 0 : sizeOf(key) + 1);
      if (room < 0) return { copy, isWhole: false };
      to[key] = kept;
      if (!isNested(value)) continue;
      if (isNested(kept)) queue.push([value, kept, depth + 1]);
      else isWhole = false;
    }
  }
  return { copy, isWhole };
}

/** What fits of a sender's JSON. If that is not all of it, it has `_cut: true`. */
export function fitData(value: unknown, limits: ContentLimits): Json | undefined {
  if (value === undefined || limits.maxDataBytes < sizeOf(CUT)) return undefined;
  const source = isRecord(value) ? value : { value };
  const { copy, isWhole } = copyWithin(source, limits, Infinity);
  if (isWhole) return copy;
  const maxTextBytes = Math.floor(limits.maxDataBytes * TEXT_SHARE);
  return { ...copyWithin(source, limits, maxTextBytes).copy, ...CUT };
}
