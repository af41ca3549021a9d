/** The hub's `q` for what is being typed, whose last word may be unfinished. */
export const asTyped = (text: string): string => (/[\p{L}\p{N}]$/u.test(text) ? `${text}*` : text);
