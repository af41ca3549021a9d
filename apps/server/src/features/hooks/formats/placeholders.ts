import { isNested, outline, textOf, valueAt } from '../reading/values.js';

const PLACEHOLDER = /\{\{([^{}]+)\}\}/g;

/** A text may name one large value many times. */
const MAX_FILLED_CHARACTERS = 1 << 21;

const pathOf = (written: string): string =>
  written
    .trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .replace(/^\./, '');

const pathsIn = (template: string): string[] =>
  Array.from(template.matchAll(PLACEHOLDER), ([, path = '']) => pathOf(path));

function written(value: unknown): string {
  const isPlainList = Array.isArray(value) && !value.some(isNested);
  return isPlainList ? value.flatMap((item) => textOf(item) ?? []).join(', ') : outline(value);
}

export const namesAnythingIn = (template: string | null, value: unknown): boolean =>
  pathsIn(template ?? '').some((path) => valueAt(value, path) !== undefined);

/** Undefined if the JSON has none of what the placeholders name, as in a sender's test event. */
export function fillIn(template: string | null, value: unknown): string | undefined {
  if (template === null) return undefined;
  const paths = new Set(pathsIn(template));
  if (paths.size > 0 && !namesAnythingIn(template, value)) return undefined;
  const texts = new Map([...paths].map((path) => [path, written(valueAt(value, path))]));
  let length = 0;
  const filled = template.replace(PLACEHOLDER, (_, path: string) => {
    const text = length > MAX_FILLED_CHARACTERS ? '' : (texts.get(pathOf(path)) ?? '');
    length += text.length;
    return text;
  });
  return textOf(filled);
}
