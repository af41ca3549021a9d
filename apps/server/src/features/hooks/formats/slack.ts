import { joined, listAt, textAt, valueAt } from '../reading/values.js';
import type { Format } from './format.js';
import { severityOf } from './severity.js';

const REFERENCE = /<((?:https?:|mailto:|[@#!])[^<>|]*)(?:\|([^<>]*))?>/g;
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

/** Rich text nests as lists of sections of runs. */
const RICH_TEXT_DEPTH = 3;

const unescaped = (text: string): string =>
  text.replace(/&(amp|lt|gt);/g, (entity) => ENTITIES[entity] ?? entity);

function plain(markup: string): string {
  const spelt = markup.replace(REFERENCE, (_, target: string, label?: string) => {
    if (!label) return target.replace(/^!/, '@');
    return target.startsWith('http') ? `${label} (${target})` : label;
  });
  return unescaped(spelt);
}

function elementText(element: unknown, depth = 0): string {
  if (textAt(element, 'type') === 'button') return '';
  const own = valueAt(element, 'text');
  const children = depth < RICH_TEXT_DEPTH ? listAt(element, 'elements') : [];
  const isRuns = /^rich_text_(section|quote|preformatted)$/.test(textAt(element, 'type') ?? '');
  return joined(
    '\n',
    typeof own === 'string' ? own : textAt(element, 'text.text', 'url', 'alt_text'),
    listAt(element, 'fields')
      .flatMap((field) => textAt(field, 'text') ?? [])
      .join('\n'),
    children
      .map((child) => elementText(child, depth + 1))
      .filter(Boolean)
      .join(isRuns ? '' : '\n'),
  );
}

function attachmentTexts(attachment: unknown): string[] {
  const texts = [
    ...['title', 'pretext', 'text'].map((name) => textAt(attachment, name) ?? ''),
    ...listAt(attachment, 'fields').map((field) =>
      joined(': ', textAt(field, 'title'), textAt(field, 'value')),
    ),
    ...listAt(attachment, 'blocks').map((block) => elementText(block)),
  ];
  return texts.some(Boolean) ? texts : [textAt(attachment, 'fallback') ?? ''];
}

/** The body of Slack's incoming webhooks, which Mattermost and Rocket.Chat take too. */
export const slack: Format = ({ value }) => {
  if (textAt(value, 'title', 'subject', 'message') !== undefined) return undefined;
  const blocks = listAt(value, 'blocks');
  const attachments = listAt(value, 'attachments');
  const header = blocks.find((block) => textAt(block, 'type') === 'header');
  // The text often repeats a block, for clients that show none.
  const texts = new Set([
    elementText(header),
    textAt(value, 'text') ?? '',
    ...blocks.map((block) => elementText(block)),
    ...attachments.flatMap(attachmentTexts),
  ]);
  const markup = [...texts].filter(Boolean).join('\n');
  if (markup === '') return undefined;

  const buttons = [...blocks, ...attachments].flatMap((part) => [
    valueAt(part, 'accessory'),
    ...listAt(part, 'actions'),
    ...listAt(part, 'elements'),
  ]);
  const firstLink = /<(https?:[^<>|]*)[|>]/.exec(markup)?.[1];
  return [
    {
      message: plain(markup),
      ...severityOf(textAt(value, 'attachments.0.color', 'priority', 'severity', 'level')),
      source: textAt(value, 'username'),
      url: textAt(value, 'attachments.0.title_link', 'url') ?? (firstLink && unescaped(firstLink)),
      actions: buttons
        .filter((it) => textAt(it, 'type') === 'button')
        .map((it) => ({ label: textAt(it, 'text.text', 'text'), url: textAt(it, 'url') })),
      data: value,
    },
  ];
};
