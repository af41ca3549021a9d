/** The items of a list that was typed with commas between them. */
export const splitList = (text: string): string[] =>
  text
    .split(',')
    .map((it) => it.trim())
    .filter(Boolean);
