import type { IncomingHttpHeaders } from 'node:http';
import { readText } from '../../features/hooks/reading/text.js';
import { textAt } from '../../features/hooks/reading/values.js';

/** By the names in ntfy's JSON. Each may also have "x-" in front. */
const ALIASES = {
  message: ['message', 'm'],
  title: ['title', 't'],
  priority: ['priority', 'prio', 'p'],
  tags: ['tags', 'tag', 'ta'],
  click: ['click'],
  actions: ['actions', 'action'],
  attach: ['attach', 'a'],
  filename: ['filename', 'file', 'f'],
  delay: ['delay', 'at', 'in'],
  sequence_id: ['sequence-id', 'sid'],
};

export type NtfyFields = Partial<Record<keyof typeof ALIASES | 'topic', unknown>>;

/** HTTP's own Priority header, which browsers and proxies add. */
const HTTP_PRIORITY = /^(u=\d|i\b)/;

const ENCODED_WORD = /=\?([\w-]+)\?([bq])\?([^?\s]*)\?=(?:\s+(?==\?))?/gi;

function bytesOfWord(kind: string, content: string): Buffer {
  if (kind.toLowerCase() === 'b') return Buffer.from(content, 'base64');
  const toByte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(content.replaceAll('_', ' ').replace(/=([\da-f]{2})/gi, toByte), 'latin1');
}

/** Node gives a character for each byte. curl sends UTF-8, Python Latin-1, and others RFC 2047. */
function headerText(raw: string): string {
  return readText(Buffer.from(raw, 'latin1')).text.replace(
    ENCODED_WORD,
    (word, charset: string, kind: string, content: string) => {
      const { text, warning } = readText(bytesOfWord(kind, content), charset);
      return warning ? word : text;
    },
  );
}

/** What a request says in its headers and its query. A header goes first. */
export function parametersOf(headers: IncomingHttpHeaders, query: unknown): NtfyFields {
  const isHttpPriority = HTTP_PRIORITY.test(textAt(headers, 'priority') ?? '');
  const own = isHttpPriority ? { ...headers, priority: undefined } : headers;
  const fields = Object.entries(ALIASES).map(([field, aliases]) => {
    const names = aliases.flatMap((alias) => [`x-${alias}`, alias]);
    const header = textAt(own, ...names);
    // A parameter that is repeated is a list.
    const text = header
      ? headerText(header)
      : textAt(query, ...names.flatMap((it) => [it, `${it}.0`]));
    return [field, field === 'message' ? text?.replaceAll('\\n', '\n') : text];
  });
  return Object.fromEntries(fields) as NtfyFields;
}
