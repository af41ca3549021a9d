let latest = { ms: 0, start: '' };

/**
 * A version 7 UUID. It starts with the time, so new rows land together at the end of an index.
 * The rest is cut from a version 4 one, whose randomness the runtime fetches in bulk.
 */
export function newId(): string {
  const ms = Date.now();
  if (ms !== latest.ms) {
    const time = ms.toString(16).padStart(12, '0');
    latest = { ms, start: [time.slice(0, 8), time.slice(8), '7'].join('-') };
  }
  return latest.start + crypto.randomUUID().slice(15);
}
