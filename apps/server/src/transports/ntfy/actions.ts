import { type Action, invalidField } from '#domain';
import { readJson } from '../../features/hooks/reading/json.js';
import { textAt } from '../../features/hooks/reading/values.js';

const POSITIONS = ['action', 'label', 'url'];

/** A value with its name if it has one, quoted or not, and what ends it. */
const ITEM = /\s*(?:([\w.-]+)\s*=\s*)?(?:"([^"]*)"\s*|'([^']*)'\s*|([^,;]*))([,;]|$)/gy;

const MAX_WRITTEN_CHARACTERS = 16_384;

/** Such as `view, Open, https://example.com, clear=true; view, label="Logs, raw", url=…`. */
function readShortForm(text: string): object[] {
  const actions: Record<string, string>[] = [];
  let items: [string, string][] = [];
  for (const [, name, double, single, bare = '', end] of text.matchAll(ITEM)) {
    const value = double ?? single ?? bare.trim();
    if (value !== '') items.push([name?.toLowerCase() ?? POSITIONS[items.length] ?? '', value]);
    if (end === ',' || items.length === 0) continue;
    actions.push(Object.fromEntries(items));
    items = [];
  }
  return actions;
}

function listOf(given: unknown): unknown {
  if (typeof given !== 'string') return given ?? [];
  if (given.length > MAX_WRITTEN_CHARACTERS) return undefined;
  return given.trimStart().startsWith('[') ? readJson(given) : readShortForm(given);
}

/** Only `view` is a link. The others would have a reader's device send requests. */
export function linksOf(given: unknown): Partial<Action>[] {
  const actions = listOf(given);
  if (!Array.isArray(actions)) throw invalidField('actions', 'must be a list of actions');
  return actions
    .filter((it) => textAt(it, 'action')?.toLowerCase() === 'view')
    .map((it) => ({ label: textAt(it, 'label'), url: textAt(it, 'url') }));
}
