/** Every text of the element. `{count}` and `{time}` are filled in. */
const ENGLISH = {
  title: 'Notifications',
  bell: 'Notifications, {count} unread',
  close: 'Close',
  readAll: 'Mark all read',
  loading: 'Loading…',
  more: 'Show older',
  retry: 'Try again',
  failed: 'Notifications cannot be loaded.',
  offline: 'Reconnecting…',
  signedOut: 'Your session has ended.',

  active: 'All',
  unread: 'Unread',
  unanswered: 'Needs an answer',
  snoozed: 'Snoozed',
  archived: 'Archived',
  activeEmpty: 'No notifications yet',
  unreadEmpty: 'You are all caught up',
  unansweredEmpty: 'Nothing needs an answer',
  snoozedEmpty: 'Nothing is snoozed',
  archivedEmpty: 'Nothing is archived',

  markRead: 'Mark read',
  markUnread: 'Mark unread',
  archive: 'Archive',
  restore: 'Move to inbox',
  snooze: 'Snooze',
  snoozeHour: 'For an hour',
  snoozeTomorrow: 'Until tomorrow',
  snoozeWeek: 'For a week',
  snoozedUntil: 'Until {time}',
  showMore: 'Show more',
  showLess: 'Show less',
  high: 'High',
  critical: 'Critical',

  send: 'Send',
  yes: 'Yes',
  no: 'No',
  answered: 'Answered',

  preferences: 'Preferences',
  back: 'Back',
  preferencesHint: 'Choose what each channel may send you. Critical notifications always arrive.',
  noChannels: 'There are no channels yet',
  everything: 'Everything',
  fromMedium: 'Medium and above',
  fromHigh: 'High and above',
  muted: 'Muted',

  arrivals: '{count} new notifications',
};

export type Labels = typeof ENGLISH;

const MINUTE = 60_000;
const UNITS = [
  ['day', 1440 * MINUTE],
  ['hour', 60 * MINUTE],
  ['minute', MINUTE],
] as const;

/** Labels, numbers and times in the page's language. */
export class Wording {
  readonly #locale: string | undefined;
  readonly #relative: Intl.RelativeTimeFormat;

  constructor(
    private readonly labels: Partial<Labels> | null | undefined,
    lang: string | undefined,
  ) {
    try {
      [this.#locale] = Intl.getCanonicalLocales(lang);
    } catch {
      // A malformed `lang` leaves the browser's own language.
    }
    this.#relative = new Intl.RelativeTimeFormat(this.#locale, { numeric: 'auto', style: 'short' });
  }

  label(name: keyof Labels, values: { count?: number; time?: string } = {}): string {
    const text: unknown = this.labels?.[name];
    return (typeof text === 'string' ? text : ENGLISH[name]).replace(
      /\{(count|time)\}/g,
      (_, key: keyof typeof values) => String(values[key] ?? ''),
    );
  }

  ago(time: string): string {
    const age = Date.now() - Date.parse(time);
    const unit = UNITS.find(([, ms]) => age >= ms);
    if (!unit) return this.#relative.format(0, 'second');
    return this.#relative.format(-Math.floor(age / unit[1]), unit[0]);
  }

  moment(time: string): string {
    return new Date(time).toLocaleString(this.#locale, { dateStyle: 'medium', timeStyle: 'short' });
  }
}
