// What mail says. Every text that comes from a user passes through `escaped` on its way into HTML.
import type { Action } from '#domain';
import { cut } from '../cut.js';
import type { Linked } from '../people/linked.js';

export interface Letter {
  subject: string;
  text: string;
  html: string;
}

type Block = Omit<Letter, 'subject'>;

const MAX_SUBJECT_CHARACTERS = 200;
const MAX_EXCERPT_CHARACTERS = 200;

export const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const oneLine = (text: string, max: number): string =>
  cut(text.replace(/[\p{Cc}\s]+/gu, ' ').trim(), max);

const anchor = ({ label, url }: Action, style: string): string =>
  `<a href="${escaped(url)}" style="${style}">${escaped(label)}</a>`;

const heading = (text: string): Block => ({
  text,
  html: `<h1 style="margin:0 0 8px;font-size:20px">${escaped(text)}</h1>`,
});

const paragraph = (text: string, style = 'margin:16px 0'): Block => ({
  text,
  html: `<p style="${style}">${escaped(text).replace(/\r\n?|\n/g, '<br>')}</p>`,
});

const MUTED = 'margin:0;color:#52525b;font-size:13px';
const BUTTON =
  'display:inline-block;margin:0 8px 8px 0;padding:8px 16px;border-radius:6px;background:#18181b;color:#fff;text-decoration:none';

const buttons = (...actions: Action[]): Block => ({
  text: actions.map(({ label, url }) => `${label}: ${url}`).join('\n'),
  html: `<p style="margin:16px 0">${actions.map((it) => anchor(it, BUTTON)).join(' ')}</p>`,
});

const footer = (url: string): Block => ({
  text: `Unsubscribe: ${url}`,
  html: `<p style="margin:24px 0 0">${anchor({ label: 'Unsubscribe', url }, MUTED)}</p>`,
});

const originOf = ({ channel, priority, source }: Linked): string =>
  [channel === null ? 'To you' : `#${channel}`, `${priority} priority`, source]
    .filter(Boolean)
    .join(' · ');

function entry(item: Linked): Block {
  const { title, url } = item;
  const lines = [oneLine(item.message, MAX_EXCERPT_CHARACTERS), originOf(item)].filter(Boolean);
  const link = anchor({ label: title, url }, 'color:inherit;font-weight:600');
  return {
    text: [title, ...lines, url].join('\n'),
    html: `<p style="margin:16px 0 0">${link}</p>${paragraph(lines.join('\n'), MUTED).html}`,
  };
}

function letter(subject: string, blocks: Block[]): Letter {
  const filled = blocks.filter(({ text }) => text !== '');
  return {
    subject: oneLine(subject, MAX_SUBJECT_CHARACTERS),
    text: `${filled.map(({ text }) => text).join('\n\n')}\n`,
    html: `<!doctype html>
<html><body style="max-width:600px;margin:0 auto;padding:24px;font:15px/1.5 system-ui,sans-serif;overflow-wrap:anywhere">
${filled.map(({ html }) => html).join('\n')}
</body></html>`,
  };
}

export function notificationLetter(item: Linked, unsubscribeUrl: string): Letter {
  return letter(item.title, [
    heading(item.title),
    paragraph(originOf(item), MUTED),
    paragraph(item.message),
    buttons({ label: 'Open', url: item.url }, ...item.actions),
    footer(unsubscribeUrl),
  ]);
}

/** `total` also counts those that are not listed. */
export function digestLetter(
  items: Linked[],
  total: number,
  urls: { inbox: string; unsubscribe: string },
): Letter {
  const subject = `${total} unread notification${total === 1 ? '' : 's'}`;
  return letter(subject, [
    heading(subject),
    ...items.map(entry),
    paragraph(total > items.length ? `And ${total - items.length} more.` : ''),
    buttons({ label: 'Open your inbox', url: urls.inbox }),
    footer(urls.unsubscribe),
  ]);
}

/** It may reach a stranger, so it holds nothing that the registrant wrote. */
export function confirmationLetter(url: string): Letter {
  const subject = 'Confirm your address';
  return letter(subject, [
    heading(subject),
    paragraph(
      'Someone registered with this address and asked for notifications by email. If that was not you, do nothing: none will come.',
    ),
    buttons({ label: 'Confirm', url }),
  ]);
}
