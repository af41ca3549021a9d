import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LocalTime } from '../../src/features/outbox/people/local-time.js';

const time = await LocalTime.load();
const at = Date.parse;
const MINUTE = 60_000;

/** What a clock in that zone shows, by the runtime's own rules. */
function clockIn(timeZone: string) {
  const format = new Intl.DateTimeFormat('sv', {
    timeZone,
    dateStyle: 'short',
    timeStyle: 'short',
  });
  return (instant: number) => format.format(instant).split(' ');
}

/** A zone, and an instant at which its clocks change. */
const CHANGES = [
  ['Europe/Madrid', '2027-03-28T01:00Z'],
  ['Europe/Madrid', '2027-10-31T01:00Z'],
  ['America/New_York', '2027-03-14T07:00Z'],
  ['America/New_York', '2027-11-07T06:00Z'],
  ['America/Santiago', '2027-09-05T04:00Z'],
  ['Australia/Lord_Howe', '2027-04-03T15:00Z'],
];

test.each([
  ['in winter', '2027-01-10T12:00Z', '08:00', '2027-01-11T07:00Z'],
  ['in summer', '2027-07-10T12:00Z', '08:00', '2027-07-11T06:00Z'],
  ['at a skipped time', '2027-03-27T12:00Z', '02:30', '2027-03-28T01:30Z'],
  ['at a repeated time', '2027-10-30T12:00Z', '02:30', '2027-10-31T00:30Z'],
  ['and not again when it repeats', '2027-10-31T00:45Z', '02:30', '2027-11-01T01:30Z'],
])("Madrid's daily digest goes %s", (_, after, digestAt, due) => {
  expect(time.nextDaily(at(after), digestAt, 'Europe/Madrid')).toBe(at(due));
});

test.each(CHANGES)('%s has one daily digest on each day around %s', (zone, change) => {
  const clock = clockIn(zone);
  for (const digestAt of ['00:00', '00:30', '01:45', '02:00', '02:30', '08:00', '23:30']) {
    const days = [];
    for (let due = at(change) - 3 * 1440 * MINUTE; days.length < 6;) {
      due = time.nextDaily(due, digestAt, zone);
      days.push(at(clock(due)[0]) / (1440 * MINUTE));
    }
    expect(days.map((day) => day - days[0])).toEqual([0, 1, 2, 3, 4, 5]);
  }
});

test('the next hour is that of the zone', () => {
  expect(time.nextHour(at('2027-01-10T12:10Z'), 'Asia/Kathmandu')).toBe(at('2027-01-10T12:15Z'));
  expect(time.nextHour(at('2027-01-10T12:00Z'), 'UTC')).toBe(at('2027-01-10T13:00Z'));
  expect(time.nextHour(at('2027-10-31T00:30Z'), 'Europe/Madrid')).toBe(at('2027-10-31T01:00Z'));
});

test.each(CHANGES)(
  'quiet hours in %s end when the clock first shows so, around %s',
  (zone, change) => {
    const clock = clockIn(zone);
    const timeOfDay = fc
      .integer({ min: -12, max: 16 })
      .map((quarters) => new Date(quarters * 15 * MINUTE).toISOString().slice(11, 16));
    const start = fc.integer({ min: -20, max: 12 }).map((it) => at(change) + it * 15 * MINUTE);
    const property = fc.property(timeOfDay, timeOfDay, start, (from, to, now) => {
      const isQuiet = (shown: string) =>
        from <= to ? shown >= from && shown < to : shown >= from || shown < to;
      let end = now;
      while (isQuiet(clock(end)[1])) end += 15 * MINUTE;
      expect(time.outside({ from, to }, now, zone)).toBe(end);
    });
    fc.assert(property, { seed: 16, numRuns: 200 });
  },
);
