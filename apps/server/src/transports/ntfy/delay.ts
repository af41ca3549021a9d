import { invalidField, parseInstant } from '#domain';

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const TERM =
  /(\d{1,6}(?:\.\d+)?) ?(s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?)(?![a-z]) ?/gy;

function durationOf(text: string): number | undefined {
  const terms = [...text.matchAll(TERM)];
  if (terms.map(([term]) => term).join('') !== text) return undefined;
  return terms.reduce(
    (ms, [, count, unit = '']) => ms + Number(count) * (UNIT_MS[unit.charAt(0)] ?? 0),
    0,
  );
}

/** ntfy also reads "tomorrow, 10am", in its server's time zone. That would be a guess here. */
export function sendAtOf(delay: string, now: number): number {
  const text = delay.trim().toLowerCase().slice(0, 100);
  const duration = durationOf(text);
  if (duration !== undefined) return now + Math.round(duration);
  const instant = parseInstant(text);
  if ('first' in instant) return instant.first;
  throw invalidField(
    'Delay',
    'must be a duration such as 30m, Unix seconds or a date such as 2026-03-04T10:30Z',
  );
}
