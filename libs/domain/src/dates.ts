/** The first and last millisecond that a text names. They differ for a bare date. */
export type Instant = { first: number; last: number } | { problem: string };

type Day = [year: number, month: number, day: number];

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const UNREADABLE = { problem: 'must be a date such as 2026-03-04 or 2026-03-04T10:30:00Z' };

// The sign of the zone may be a space: that is what an unescaped "+" in a URL becomes.
const TIME =
  /(?:t|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap]m))?(?: ?(?:z|utc|gmt))?(?: ?([-+ ])(\d\d)(?::?(\d\d))?)?$/;

/** Writes Unix milliseconds the way that times are stored and served. */
export const iso = (time: number): string => new Date(time).toISOString();

/** Reads a date as people write it. No zone means UTC, never the server's own zone. */
export function parseInstant(written: string): Instant {
  const text = written.trim().toLowerCase().replace(/\s+/g, ' ');
  if (/^(\d{10}|\d{13})$/.test(text)) {
    const at = Number(text.padEnd(13, '0'));
    return { first: at, last: at };
  }
  const time = TIME.exec(text);
  const day = readDay(time ? text.slice(0, time.index) : text);
  if (!Array.isArray(day)) return day;
  const midnight = new Date(0).setUTCFullYear(day[0], day[1] - 1, day[2]);
  const check = new Date(midnight);
  if (check.getUTCMonth() !== day[1] - 1 || check.getUTCDate() !== day[2]) {
    return { problem: `names a day that does not exist ("${written}")` };
  }
  if (!time) return { first: midnight, last: midnight + DAY_MS - 1 };
  const at = midnight + readTime(time);
  return Number.isNaN(at) ? UNREADABLE : { first: at, last: at };
}

function readDay(text: string): Day | { problem: string } {
  const iso = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (iso) return iso.slice(1).map(Number) as Day;

  const yearLast = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(text);
  if (yearLast) {
    const [a, b, year] = yearLast.slice(1).map(Number) as Day;
    if (a === b || a > 12 || b > 12) return [year, Math.min(a, b), Math.max(a, b)];
    return { problem: `is ambiguous: "${text}" may be day or month first; write it as YYYY-MM-DD` };
  }

  const words = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, '');
  const named =
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<month>[a-z]{3,})[.,]?[ -](?<year>\d{4})$/.exec(
      words,
    ) ?? /^(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/.exec(words);
  const { year, month = '?', day } = named?.groups ?? {};
  const monthIndex = MONTHS.findIndex((name) => name.startsWith(month));
  return monthIndex < 0 ? UNREADABLE : [Number(year), monthIndex + 1, Number(day)];
}

/** Milliseconds after midnight UTC, or NaN. */
function readTime(time: RegExpExecArray): number {
  const [, h, m, s = '0', fraction = '', half, sign, zoneH = '0', zoneM = '0'] = time;
  const hour = half ? (Number(h) % 12) + (half === 'pm' ? 12 : 0) : Number(h);
  if (Number(h) > (half ? 12 : 23) || Number(m) > 59 || +s > 59 || +zoneH > 14) return NaN;
  const zone = (+zoneH * 60 + +zoneM) * (sign === '-' ? -1 : 1);
  return ((hour * 60 + Number(m) - zone) * 60 + +s) * 1000 + +fraction.padEnd(3, '0').slice(0, 3);
}

let latest = { ms: 0, text: '' };

/** Formatting a date is slow, and a batch asks many times in each millisecond. */
export function isoNow(): string {
  const ms = Date.now();
  if (ms !== latest.ms) latest = { ms, text: iso(ms) };
  return latest.text;
}
