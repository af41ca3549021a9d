const graphemes = new Intl.Segmenter();

/** Cuts between characters, and marks the cut. `size` measures a text as its receiver does. */
export function cut(text: string, max: number, size = (it: string): number => it.length): string {
  if (size(text) <= max) return text;
  let kept = '';
  let room = max - size('…');
  for (const { segment } of graphemes.segment(text.slice(0, max))) {
    if ((room -= size(segment)) < 0) break;
    kept += segment;
  }
  return `${kept}…`;
}

/** What a text adds to JSON, less its quotes. */
export const jsonBytes = (text: string): number => Buffer.byteLength(JSON.stringify(text)) - 2;
