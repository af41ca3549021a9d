export type Environment = Record<string, string | undefined>;

const UNITS_MS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const UNITS_BYTES = { '': 1, b: 1, kib: 1024, mib: 1024 ** 2 };
const SWITCH = {
  on: true,
  true: true,
  yes: true,
  1: true,
  off: false,
  false: false,
  no: false,
  0: false,
};

function lookUp<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

function quantity(text: string, units: Record<string, number>): number {
  const [, amount, unit = '?'] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  return Math.round(Number(amount) * (lookUp(units, unit) ?? NaN));
}

/** Reads typed settings. A blank one is unset; a bad one throws with its name and what is allowed. */
export class EnvReader {
  constructor(private readonly env: Environment) {}

  text(name: string): string | undefined {
    const text = this.env[name]?.trim();
    return text === '' ? undefined : text;
  }

  /** `parse` returns undefined for a text that is not allowed. The text may be secret: it is not shown. */
  parsed<T, Fallback = T>(
    name: string,
    fallback: Fallback,
    allowed: string,
    parse: (text: string) => T | undefined,
  ): T | Fallback {
    const text = this.text(name);
    if (text === undefined) return fallback;
    const value = parse(text);
    if (value === undefined) throw new Error(`${name} must be ${allowed}.`);
    return value;
  }

  integer<Fallback = number>(
    name: string,
    fallback: Fallback,
    min = 1,
    max = 2 ** 31 - 1,
  ): number | Fallback {
    return this.parsed(name, fallback, `a whole number from ${min} to ${max}`, (text) =>
      /^\d+$/.test(text) && +text >= min && +text <= max ? +text : undefined,
    );
  }

  bytes(name: string, fallback: number, min = 1): number {
    return this.parsed(
      name,
      fallback,
      `a size of at least ${min} bytes, such as 65536, 64KiB or 1MiB`,
      (text) => {
        const bytes = quantity(text, UNITS_BYTES);
        return bytes >= min ? bytes : undefined;
      },
    );
  }

  duration(name: string, fallbackMs: number): number {
    return this.parsed(name, fallbackMs, 'a duration such as 30s, 15m, 12h or 7d', positiveMs);
  }

  retention(name: string, fallbackMs: number): number {
    return this.parsed(
      name,
      fallbackMs,
      'a duration such as 30s, 12h or 7d, or "forever"',
      (text) => (text.toLowerCase() === 'forever' ? Infinity : positiveMs(text)),
    );
  }

  choice<T extends string>(name: string, fallback: T, choices: readonly T[]): T {
    return this.parsed(name, fallback, `one of: ${choices.join(', ')}`, (text) =>
      choices.find((choice) => choice === text.toLowerCase()),
    );
  }

  flag(name: string, fallback: boolean): boolean {
    return this.parsed(name, fallback, '"on" or "off"', (text) =>
      lookUp(SWITCH, text.toLowerCase()),
    );
  }

  list<T>(
    name: string,
    fallback: T[],
    allowed: string,
    parse: (item: string) => T | undefined,
  ): T[] {
    return this.parsed(name, fallback, `a comma-separated list of ${allowed}`, (text) => {
      const items = text
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(parse);
      return items.every((item) => item !== undefined) ? items : undefined;
    });
  }
}

export function positiveMs(text: string): number | undefined {
  const ms = quantity(text, UNITS_MS);
  return ms > 0 ? ms : undefined;
}
