const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Where `served` departs from `recorded`. An object may gain fields; a list may not gain items. */
export function changedValues(recorded: unknown, served: unknown, at: string): string[] {
  if (served === undefined) return [`${at} is gone`];
  if (!isObject(recorded))
    return recorded === served ? [] : [`${at} is now ${JSON.stringify(served)}`];
  if (!isObject(served) || Array.isArray(recorded) !== Array.isArray(served)) {
    return [`${at} is of another type`];
  }
  if (Array.isArray(recorded) && recorded.length !== served.length) {
    return [`${at} has ${served.length} items, not ${recorded.length}`];
  }
  return Object.entries(recorded).flatMap(([key, value]) =>
    changedValues(value, served[key], `${at}.${key}`),
  );
}

/** Each setting, command, export and view, by name. */
export type Surface = Record<string, { offers: string[]; requires?: string[] }>;

export function surfaceBreaks(released: Surface, current: Surface): string[] {
  return Object.entries(released).flatMap(([name, { offers, requires = [] }]) => {
    const now = current[name];
    if (!now) return [`${name} is gone`];
    const lost = offers.filter((it) => !now.offers.includes(it));
    const demanded = now.requires?.filter((it) => !requires.includes(it)) ?? [];
    return [
      ...lost.map((it) => `${name} has lost ${it}`),
      ...demanded.map((it) => `${name} now requires ${it}`),
    ];
  });
}
