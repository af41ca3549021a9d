// Looks into JSON of unknown shape. Nothing here throws, whatever it is given.
import { isRecord } from '#domain';

const OUTLINE_LINES = 50;
const OUTLINE_VALUES = 1000;
const OUTLINE_NAME_CHARACTERS = 200;

export const isNested = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** `path` is such as `commits.0.message`. Its last name may itself hold dots. */
export function valueAt(root: unknown, path: string): unknown {
  if (!isNested(root)) return undefined;
  if (Object.hasOwn(root, path)) return root[path];
  const dot = path.indexOf('.');
  const name = path.slice(0, dot);
  return dot > 0 && Object.hasOwn(root, name)
    ? valueAt(root[name], path.slice(dot + 1))
    : undefined;
}

/** Undefined for what is blank, null or nested. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

/** The text at the first of the paths that has any. */
export function textAt(root: unknown, ...paths: string[]): string | undefined {
  for (const path of paths) {
    const text = textOf(valueAt(root, path));
    if (text !== undefined) return text;
  }
  return undefined;
}

export function listAt(root: unknown, path: string): unknown[] {
  const value = valueAt(root, path);
  return Array.isArray(value) ? value : [];
}

/** Those that are there, with `separator` between them. */
export const joined = (separator: string, ...texts: (string | false | undefined)[]): string =>
  texts.filter(Boolean).join(separator);

/** A `path: value` line for each of the outermost values. */
export function outline(root: unknown): string {
  if (!isNested(root)) return textOf(root) ?? '';
  const lines: string[] = [];
  const queue: [prefix: string, value: Record<string, unknown>][] = [['', root]];
  let visited = 0;
  for (const [prefix, parent] of queue) {
    for (const name of Object.keys(parent)) {
      if (lines.length === OUTLINE_LINES || ++visited > OUTLINE_VALUES)
        return [...lines, '…'].join('\n');
      const value = parent[name];
      const path = (prefix + name).slice(0, OUTLINE_NAME_CHARACTERS);
      const text = textOf(value);
      if (isNested(value)) queue.push([`${path}.`, value]);
      else if (text !== undefined) lines.push(`${path}: ${text}`);
    }
  }
  return lines.join('\n');
}

/** A list of texts, or one text with commas. */
export function tagsOf(value: unknown): string[] {
  if (isRecord(value)) return [];
  const items: unknown[] = Array.isArray(value) ? value : (textOf(value)?.split(',') ?? []);
  return items.flatMap((item) => textOf(item)?.trim() ?? []);
}
