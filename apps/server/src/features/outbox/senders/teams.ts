import { Injectable } from '@nestjs/common';
import { Links } from '../../../platform/http/links.js';
import { cut, jsonBytes } from '../cut.js';
import { Outbound } from '../http/outbound.js';
import { Senders } from '../sending/sender.js';
import { type ChatItem, ChatSender } from './chat.js';

/** As JSON. Together they keep one item within a message. */
const BYTES = { title: 2100, message: 10_000, context: 1000, links: 5000 };

/** A TextBlock would render users' text as Markdown. */
const text = (content: string, maxBytes: number, style: object = {}): object => ({
  type: 'RichTextBlock',
  inlines: [{ type: 'TextRun', text: cut(content, maxBytes, jsonBytes), ...style }],
});

function containerOf({ title, message, context, links }: ChatItem, index: number): object {
  let room = BYTES.links;
  const actions = links
    .filter(({ label, url }) => (room -= jsonBytes(label + url)) >= 0)
    .map(({ label, url }) => ({ type: 'Action.OpenUrl', title: label, url }));
  return {
    type: 'Container',
    separator: index > 0,
    items: [
      text(title, BYTES.title, { weight: 'Bolder', size: 'Medium' }),
      ...(message ? [text(message, BYTES.message)] : []),
      text(context, BYTES.context, { isSubtle: true, size: 'Small' }),
      ...(actions.length > 0 ? [{ type: 'ActionSet', actions }] : []),
    ],
  };
}

/** Posts an Adaptive Card to a Workflows webhook. */
@Injectable()
export class TeamsSender extends ChatSender {
  readonly kind = 'teams';
  readonly intervalMs = 1000;
  protected readonly deadOn = [404, 410];
  protected readonly most = { items: 16, bytes: 19_500 };

  constructor(outbound: Outbound, links: Links, senders: Senders) {
    super(outbound, links);
    senders.add(this);
  }

  protected format(items: ChatItem[]): object {
    const content = { type: 'AdaptiveCard', version: '1.4', body: items.map(containerOf) };
    return {
      type: 'message',
      attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
    };
  }
}
