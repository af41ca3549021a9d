/** The longest start of a text that fits in `max` bytes of UTF-8. It splits no code point. */
export function firstBytes(text: string, max: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(max)).read);
}
