const MAY_HOLD_LARGE_NUMBER = /\d{16}|\de/i;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

const quotedIfLarge = (token: string): string =>
  !token.startsWith('"') && Math.abs(Number(token)) > Number.MAX_SAFE_INTEGER
    ? `"${token}"`
    : token;

/** Undefined unless it is JSON. A number that parsing would round, such as a 64-bit id, becomes text. */
export function readJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    if (!MAY_HOLD_LARGE_NUMBER.test(text)) return value;
    // Only in valid JSON does every string end, which keeps this search linear.
    const exact = text.replace(STRING_OR_NUMBER, quotedIfLarge);
    return exact === text ? value : JSON.parse(exact);
  } catch {
    return undefined;
  }
}
