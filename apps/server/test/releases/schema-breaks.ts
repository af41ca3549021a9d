// Compares JSON schemas by the values that they allow, however OpenAPI 3.0 or 3.1 spells them.

/** A schema, with the document in which its references are found. */
export interface Located {
  schema: any;
  document: any;
}

export function resolve(node: any, document: any): any {
  if (!node?.$ref) return node;
  const { $ref, ...beside } = node;
  const [, ...keys] = $ref.split('/');
  const target = keys.reduce((parent: any, key: string) => parent[key], document);
  return { ...resolve(target, document), ...beside };
}

const merge = (a: any, b: any) => ({
  ...a,
  ...b,
  properties: { ...a.properties, ...b.properties },
  required: [...(a.required ?? []), ...(b.required ?? [])],
});

/** Its alternatives, each with at most one type, and with no reference or combinator at the top. */
function shapesOf(schema: any, document: any): any[] {
  const { allOf = [], oneOf, anyOf = oneOf, nullable, ...own } = resolve(schema, document) ?? {};
  if ('const' in own) own.enum = [own.const];
  const parts = [
    [own.type].flat().map((type) => ({ ...own, type })),
    ...allOf.map((part: any) => shapesOf(part, document)),
    ...(anyOf ? [anyOf.flatMap((part: any) => shapesOf(part, document))] : []),
  ];
  const shapes = parts.reduce((all, part) =>
    all.flatMap((a: any) => part.map((b: any) => ({ ...merge(a, b), type: b.type ?? a.type }))),
  );
  // A document may say "null" by an enum alone.
  const plain = shapes.map((it: any) =>
    it.type === 'null' || it.enum?.every((value: unknown) => value === null)
      ? { type: 'null' }
      : it,
  );
  return nullable ? [...plain, { type: 'null' }] : plain;
}

const covers = (wide: any, narrow: any) =>
  !wide.type || wide.type === narrow.type || (wide.type === 'number' && narrow.type === 'integer');

/** For each bound, the sign of a change that tightens it. */
const BOUNDS = {
  ...{ minimum: 1, exclusiveMinimum: 1, minLength: 1, minItems: 1, minProperties: 1 },
  ...{ maximum: -1, exclusiveMaximum: -1, maxLength: -1, maxItems: -1, maxProperties: -1 },
};

function narrowings(was: any, now: any): string[] {
  const found = [];
  for (const [bound, sign] of Object.entries(BOUNDS)) {
    const before = was[bound] ?? (/^min[LIP]/.test(bound) ? 0 : -sign * Infinity);
    if (sign * (now[bound] - before) > 0) found.push(`has a tighter ${bound}`);
  }
  for (const rule of ['pattern', 'format', 'multipleOf', 'uniqueItems']) {
    if (now[rule] && now[rule] !== was[rule]) found.push(`has a new ${rule}`);
  }
  if ('default' in was && String(was.default) !== String(now.default)) {
    found.push('has another default');
  }
  if (now.enum && !was.enum) found.push('takes only some values');
  for (const value of was.enum ?? []) {
    if (now.enum && value !== null && !now.enum.includes(value)) found.push(`refuses ${value}`);
  }
  if (was.additionalProperties && now.additionalProperties === false) {
    found.push('refuses other fields');
  }
  for (const name of now.required ?? []) {
    if (!was.required?.includes(name)) found.push(`requires ${name}`);
  }
  return found;
}

const brokenGuarantees = (was: any, now: any): string[] =>
  (was.required ?? [])
    .filter((name: string) => now.properties?.[name] && !now.required?.includes(name))
    .map((name: string) => `may lack ${name}`);

/** A request must take all that it took. A response must hold all that it held, in the same types. */
export function schemaBreaks(
  side: 'request' | 'response',
  released: Located,
  current: Located,
  start: string,
): string[] {
  function compare(wasSchema: any, nowSchema: any, at: string, ancestors: unknown[]): string[] {
    // A schema may contain itself.
    if (ancestors.includes(wasSchema)) return [];
    const before = shapesOf(wasSchema, released.document);
    const after = shapesOf(nowSchema, current.document);

    const inside = (was: any, now: any) => {
      const deeper = (a: any, b: any, step: string) =>
        compare(a, b, at + step, [...ancestors, wasSchema]);
      const own = side === 'request' ? narrowings(was, now) : brokenGuarantees(was, now);
      return [
        ...own.map((it) => `${at} ${it}`),
        ...Object.entries(was.properties ?? {}).flatMap(([name, field]) =>
          now.properties?.[name]
            ? deeper(field, now.properties[name], `.${name}`)
            : [`${at}.${name} is gone`],
        ),
        ...(was.items || now.items ? deeper(was.items ?? {}, now.items ?? {}, '[]') : []),
        ...(typeof was.additionalProperties === 'object'
          ? deeper(was.additionalProperties, Object(now.additionalProperties), '.*')
          : []),
      ];
    };
    const closest = (candidates: string[][], otherwise: string) =>
      candidates.sort((a, b) => a.length - b.length)[0] ?? [otherwise];

    if (side === 'request') {
      return before.flatMap((was) =>
        closest(
          after.filter((now) => covers(now, was)).map((now) => inside(was, now)),
          `${at} refuses ${was.type ?? 'some types'}`,
        ),
      );
    }
    return after.flatMap((now) =>
      closest(
        before.filter((was) => covers(was, now)).map((was) => inside(was, now)),
        `${at} may be ${now.type ?? 'anything'}`,
      ),
    );
  }
  return compare(released.schema ?? {}, current.schema ?? {}, start, []);
}
