import { DAY_MS, HOUR_MS, type QuietHours } from '#domain';

type TemporalApi = typeof import('temporal-polyfill').Temporal;
type Zoned = InstanceType<TemporalApi['ZonedDateTime']>;

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** Milliseconds since midnight, as a clock on the wall shows them. */
const wallTimeOf = (at: Zoned): number =>
  modulo(at.epochMilliseconds + at.offsetNanoseconds / 1e6, DAY_MS);

const sinceMidnight = (time: string): number => Date.parse(`1970-01-01T${time}Z`);

/** Times of day in people's own zones. Instants are Unix milliseconds. */
export class LocalTime {
  private static loading?: Promise<LocalTime>;

  private constructor(private readonly temporal: TemporalApi) {}

  static load(): Promise<LocalTime> {
    return (this.loading ??= import('temporal-polyfill').then((it) => new LocalTime(it.Temporal)));
  }

  /** The next full hour, which in some zones is not UTC's. */
  nextHour(after: number, zone: string): number {
    return after + HOUR_MS - (wallTimeOf(this.zoned(after, zone)) % HOUR_MS);
  }

  /** Each day has one: a time that the clocks skip is an hour later, and one they repeat is the first. */
  nextDaily(after: number, time: string, zone: string): number {
    for (let day = this.zoned(after, zone).toPlainDate(); ; day = day.add({ days: 1 })) {
      const at = day.toZonedDateTime({ timeZone: zone, plainTime: time }).epochMilliseconds;
      if (at > after) return at;
    }
  }

  /** The first instant from `at` on at which the clock shows a time outside the quiet hours. */
  outside(quiet: QuietHours, at: number, zone: string): number {
    const now = this.zoned(at, zone);
    const [from, to] = [sinceMidnight(quiet.from), sinceMidnight(quiet.to)];
    const left = modulo(to - from, DAY_MS) - modulo(wallTimeOf(now) - from, DAY_MS);
    if (left <= 0) return at;
    const isSteady = this.zoned(at + left, zone).offset === now.offset;
    const change = isSteady ? null : now.getTimeZoneTransition('next');
    return change ? this.outside(quiet, change.epochMilliseconds, zone) : at + left;
  }

  private zoned(at: number, zone: string): Zoned {
    return this.temporal.Instant.fromEpochMilliseconds(at).toZonedDateTimeISO(zone);
  }
}
