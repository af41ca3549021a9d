import {
  type Action,
  type ContentLimits,
  type Draft,
  fitsCharacters,
  MAX_ACTIONS,
  MAX_KEY_CHARACTERS,
  MAX_LABEL_CHARACTERS,
  MAX_SOURCE_CHARACTERS,
  MAX_TAG_CHARACTERS,
  MAX_TAGS,
  MAX_URL_CHARACTERS,
  urlProblem,
} from '#domain';
import { sha256 } from '../../../platform/sha256.js';
import { joined } from '../reading/values.js';
import { cutToBytes, cutToCharacters, storable } from './cut.js';
import { fitData } from './data.js';

/** A draft as another program's request gave it: of any length, with any text as a link. */
export interface LooseDraft extends Pick<
  Draft,
  'message' | 'priority' | 'type' | 'source' | 'tags' | 'url' | 'key' | 'sendAt'
> {
  /** Without one, the first line of the message is taken. */
  title?: string;
  actions?: Partial<Action>[];
  data?: unknown;
}

export interface Circumstances {
  channel: string;
  /** The title of a draft that has no text at all. */
  untitled: string;
  /** It ends the message, however long that is. */
  warning?: string;
}

// eslint-disable-next-line no-control-regex -- scripts pipe in what they would print
const TERMINAL_COLOUR = /\x1b\[[\d;]*m/g;

const readable = (text: string): string => storable(text).replace(TERMINAL_COLOUR, '');

const oneLine = (text = ''): string =>
  readable(text)
    .replace(/[\s\x85]+/g, ' ')
    .trim();

/** Undefined if it is blank. */
const label = (text: string | undefined, max: number): string | undefined =>
  cutToCharacters(oneLine(text), max) || undefined;

/** A path is left out too: it would lead into the hub, and not to its sender. */
function linkOf(text = ''): string | undefined {
  if (text.length > MAX_URL_CHARACTERS) return undefined;
  const url = storable(text.trim()).replace(/[\s\p{Cc}]/gu, encodeURIComponent);
  return urlProblem(url) === null && URL.canParse(url) ? url : undefined;
}

function actionsOf(given: Partial<Action>[]): Action[] {
  const actions: Action[] = [];
  for (const action of given) {
    const url = linkOf(action.url);
    if (url) actions.push({ label: label(action.label, MAX_LABEL_CHARACTERS) ?? 'Open', url });
    if (actions.length === MAX_ACTIONS) break;
  }
  return actions;
}

/** Cutting could make two keys the same. */
function keyOf(key: string | undefined): string | undefined {
  if (!key) return undefined;
  return key === oneLine(key) && fitsCharacters(key, MAX_KEY_CHARACTERS) ? key : sha256(key);
}

function titleAndMessage({ title, message = '' }: LooseDraft): [title: string, message: string] {
  const text = readable(message)
    .replace(/\r\n?|[\x85\u2028\u2029]/g, '\n')
    .trim();
  if (oneLine(title)) return [oneLine(title), text];
  const [first = ''] = text.split('\n', 1);
  return [oneLine(first), text.slice(first.length).replace(/^\n+/, '')];
}

/** Makes a draft that the Publisher accepts. What is cut ends in an ellipsis. */
export function fitDraft(loose: LooseDraft, given: Circumstances, limits: ContentLimits): Draft {
  const { maxTitleCharacters, maxMessageBytes } = limits;
  const [title, rest] = titleAndMessage(loose);
  const message = joined('\n', !fitsCharacters(title, maxTitleCharacters) && title, rest);
  const warning = given.warning ? `\n\n[${given.warning}]` : '';
  const marked = cutToBytes(message, maxMessageBytes - Buffer.byteLength(warning)) + warning;
  const tags = (loose.tags ?? []).slice(0, MAX_TAGS);
  return {
    channel: given.channel,
    title: cutToCharacters(title || oneLine(given.untitled), maxTitleCharacters),
    message: cutToBytes(message ? marked : marked.trim(), maxMessageBytes),
    priority: loose.priority,
    type: loose.type,
    source: label(loose.source, MAX_SOURCE_CHARACTERS),
    tags: [...new Set(tags.flatMap((tag) => label(tag, MAX_TAG_CHARACTERS) ?? []))],
    data: fitData(loose.data, limits),
    url: linkOf(loose.url),
    actions: actionsOf(loose.actions ?? []),
    key: keyOf(loose.key),
    sendAt: loose.sendAt,
  };
}
