import type { Input, Notification } from 'rowcast-client';
import { asTyped } from '@/lib/search';
import { PRIORITIES, TYPES } from '@/lib/vocabulary';

export type ListQuery = NonNullable<Input<'GET', '/api/notifications'>['query']>;

/** The feed's filters, as the URL holds them. Dates are days in the viewer's time zone. */
export interface Filter {
  channel: string[];
  priority: Notification['priority'][];
  type: Notification['type'][];
  from: string;
  to: string;
  q: string;
  scope: 'org' | '';
}

export const NO_FILTER: Filter = {
  channel: [],
  priority: [],
  type: [],
  from: '',
  to: '',
  q: '',
  scope: '',
};

export function readFilter(params: Pick<URLSearchParams, 'get' | 'getAll'>): Filter {
  const list = (name: string): string[] =>
    params.getAll(name).map((it) => it.trim().replace(/[A-Z]/g, (c) => c.toLowerCase()));
  return {
    channel: list('channel').filter(Boolean),
    priority: PRIORITIES.filter((it) => list('priority').includes(it)),
    type: TYPES.filter((it) => list('type').includes(it)),
    from: params.get('from') ?? '',
    to: params.get('to') ?? '',
    q: params.get('q')?.trim() ?? '',
    scope: params.get('scope') === 'org' ? 'org' : '',
  };
}

export const isFiltered = (filter: Filter): boolean =>
  Object.values<string | string[]>({ ...filter }).some((value) => value.length > 0);

export const startOfDay = (day: string): Date => new Date(`${day}T00:00`);

/** Anything but a day goes to the hub as it was written, to be read or refused there. */
function toInstant(day: string, time: string): string | undefined {
  const at = new Date(`${day}T${time}`);
  return Number.isNaN(at.getTime()) ? day || undefined : at.toISOString();
}

export function toQuery({ from, to, q, scope, ...lists }: Filter): ListQuery {
  return {
    ...lists,
    from: toInstant(from, '00:00'),
    to: toInstant(to, '23:59:59.999'),
    q: asTyped(q) || undefined,
    scope: scope || undefined,
  };
}

/** Whether an arrival passes every filter but the text, which only the hub can judge. */
export function passes(
  query: ListQuery,
  { channel, priority, type, createdAt }: Notification,
): boolean {
  const among = (allowed: string[] = [], value: string | null): boolean =>
    allowed.length === 0 || (value !== null && allowed.includes(value));
  const at = Date.parse(createdAt);
  return (
    among(query.channel, channel) &&
    among(query.priority, priority) &&
    among(query.type, type) &&
    !(at < Date.parse(query.from ?? '')) &&
    !(at > Date.parse(query.to ?? ''))
  );
}
