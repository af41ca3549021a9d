import { readJson } from '../reading/json.js';
import { percentDecoded, readText } from '../reading/text.js';
import { joined, outline, textAt, valueAt } from '../reading/values.js';
import type { Format, HookDraft, HookRequest } from './format.js';
import { usualFields } from './usual-fields.js';

const isEvent = (value: unknown): boolean =>
  ['specversion', 'id', 'source'].every((name) => textAt(value, name) !== undefined);

function dataOf(event: unknown): unknown {
  const base64 = textAt(event, 'data_base64');
  if (base64 === undefined) return valueAt(event, 'data');
  const { text, warning } = readText(Buffer.from(base64, 'base64'));
  return warning ? joined('\n\n', text, `[${warning}]`) : (readJson(text) ?? text);
}

function draftOf(event: unknown): HookDraft {
  const data = dataOf(event);
  const usual = usualFields(data);
  const [id, source, type, subject] = ['id', 'source', 'type', 'subject'].map((name) =>
    textAt(event, name),
  );
  return {
    ...usual,
    title: usual.title ?? joined(': ', type, subject),
    message: usual.message ?? outline(data),
    source,
    tags: [type ?? ''],
    data: event,
    identity: isEvent(event) ? ['event', source, id] : undefined,
  };
}

/** In binary mode the attributes are headers, and the body is the data. */
function fromHeaders({ headers, value, text }: HookRequest): object {
  const attributes = Object.entries(headers)
    .filter(([name]) => name.startsWith('ce-'))
    .map(([name, encoded]) => [name.slice(3), readText(percentDecoded(String(encoded))).text]);
  return { ...(Object.fromEntries(attributes) as object), data: value ?? text };
}

export const cloudEvents: Format = (request) => {
  const { value, headers } = request;
  if (isEvent(value)) return [draftOf(value)];
  const binary = fromHeaders(request);
  if (isEvent(binary)) return [draftOf(binary)];
  if (!Array.isArray(value)) return undefined;
  const isEmptyBatch = value.length === 0 && headers['content-type']?.includes('cloudevents');
  const isMostlyEvents = value.length > 0 && value.filter(isEvent).length * 2 >= value.length;
  return isEmptyBatch || isMostlyEvents ? value.map(draftOf) : undefined;
};
