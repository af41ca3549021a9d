import { ROLES } from '#domain';
import { resolve, schemaBreaks } from './schema-breaks.js';

const ACCESS = ['public', ...ROLES, 'operator'];

/** A caller never sees the name of a path's parameter, nor the case of a header's. */
function operationsOf(document: any) {
  const operations = new Map<string, any>();
  for (const [path, item] of Object.entries<any>(document.paths)) {
    const places = path.match(/(?<=\{)[^}]+/g) ?? [];
    const keyOf = ({ name, in: place }: any) => {
      if (place === 'path') return `path ${places.indexOf(name) + 1}`;
      return `${place} ${place === 'header' ? name.toLowerCase() : name}`;
    };
    for (const [method, operation] of Object.entries<any>(item)) {
      if (!operation.responses) continue;
      const parameters = [...(item.parameters ?? []), ...(operation.parameters ?? [])]
        .map((it) => resolve(it, document))
        .map((it) => [keyOf(it), it]);
      const route = `${method.toUpperCase()} ${path}`;
      const inputs = Object.fromEntries(parameters);
      if (operation.requestBody) inputs.body = resolve(operation.requestBody, document);
      operations.set(route.replace(/\{[^}]+\}/g, '{}'), { ...operation, route, inputs });
    }
  }
  return operations;
}

/** What a program that was written against `released` could trip over in `current`. */
export function openApiBreaks(released: any, current: any): string[] {
  /** Compares two parameters, bodies or responses. */
  function partBreaks(side: 'request' | 'response', was: any, now: any, at: string): string[] {
    if (!now) return [`${at} is gone`];
    const schemas = (a: any, b: any) =>
      schemaBreaks(
        side,
        { schema: a.schema, document: released },
        { schema: b.schema, document: current },
        at,
      );
    const missing = (kind: string) =>
      Object.keys(was[kind] ?? {}).filter((name) => !now[kind]?.[name]);
    return [
      ...[...missing('headers'), ...missing('content')].map((name) => `${at} has lost ${name}`),
      ...schemas(was, now),
      ...Object.entries(was.content ?? {}).flatMap(([type, media]) =>
        now.content?.[type] ? schemas(media, now.content[type]) : [],
      ),
    ];
  }

  const operations = operationsOf(current);
  return [...operationsOf(released)].flatMap(([key, was]) => {
    const [now, { route }] = [operations.get(key), was];
    if (!now) return [`${route} is gone`];
    const [before, after] = [was, now].map((it) => ACCESS.indexOf(it['x-access']));
    return [
      ...(after > before || after < 0 ? [`${route} refuses ${was['x-access']}`] : []),
      ...Object.keys(now.inputs)
        .filter((name) => now.inputs[name].required && !was.inputs[name]?.required)
        .map((name) => `${route} requires ${name}`),
      ...Object.entries(was.inputs).flatMap(([name, input]) =>
        partBreaks('request', input, now.inputs[name], `${route} ${name}`),
      ),
      ...Object.entries(was.responses).flatMap(([status, response]) => {
        const served = resolve(now.responses[status], current);
        return partBreaks('response', resolve(response, released), served, `${route} ${status}`);
      }),
    ];
  });
}
