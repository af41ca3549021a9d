import { field, type FieldKind, type FieldOptions } from '../../platform/input/field.js';
import { positiveMs } from '../../platform/settings/env-reader.js';

const UNITS = Object.entries({ d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000 });
const LONGEST_MS = 30 * 86_400_000;

/** In the largest unit that divides it. Null for no wait. */
export function waitText(ms: number): string | null {
  const [unit, size] = UNITS.find(([, it]) => ms % it === 0) ?? ['ms', 1];
  return ms === 0 ? null : `${ms / size}${unit}`;
}

/** A duration such as "10m", which becomes milliseconds. "" and "0s" become 0. */
export function Wait(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String },
    clean(value, path, { problems }) {
      const text = typeof value === 'string' || value === 0 ? String(value).trim() : '?';
      const ms = /^(0 ?(ms|[smhdw])?)?$/i.test(text) ? 0 : positiveMs(text);
      if (ms !== undefined && ms <= LONGEST_MS) return ms;
      problems.set(path, `${path} must be a duration such as 30s, 10m or 2h, of at most 30d.`);
      return undefined;
    },
    rules: () => [],
  };
  return field(kind, { example: '10m', keepEmpty: true, ...options });
}
