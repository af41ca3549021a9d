import { Injectable } from '@nestjs/common';
import { Links } from '../../../platform/http/links.js';
import { cut } from '../cut.js';
import { Outbound } from '../http/outbound.js';
import { Senders } from '../sending/sender.js';
import { type ChatItem, ChatSender } from './chat.js';

const HEADER_CHARACTERS = 150;
const SECTION_CHARACTERS = 3000;

/** Without < and >, no text can mention anyone or pass for a link. */
const escape = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const fit = (text: string, max: number): string =>
  escape(cut(text, max, (it) => escape(it).length));

const plain = (text: string, max: number): object => ({
  type: 'plain_text',
  text: fit(text, max),
  emoji: false,
});

/** Links and not buttons: Slack reports each click on a button to the app, and shows an error if nothing listens. */
function linksOf({ links }: ChatItem): object[] {
  return links
    .map(({ label, url }) => `<${escape(url).replaceAll('|', '%7C')}|${escape(label)}>`)
    .filter((text) => text.length <= SECTION_CHARACTERS)
    .map((text) => ({ type: 'mrkdwn', text, verbatim: true }));
}

function blocksOf(item: ChatItem): object[] {
  const { title, message, context } = item;
  const isTitleCut = escape(title).length > HEADER_CHARACTERS;
  const body = (isTitleCut ? `${title}\n${message}` : message).trim();
  return [
    { type: 'header', text: plain(title, HEADER_CHARACTERS) },
    ...(body ? [{ type: 'section', text: plain(body, SECTION_CHARACTERS) }] : []),
    { type: 'context', elements: [plain(context, SECTION_CHARACTERS), ...linksOf(item)] },
  ];
}

/** Posts to an incoming webhook. */
@Injectable()
export class SlackSender extends ChatSender {
  readonly kind = 'slack';
  readonly intervalMs = 1000;
  protected readonly deadOn = [403, 404, 410];

  /** A message takes 50 blocks, and an item up to three. */
  protected readonly most = { items: 16, bytes: 12_000 };

  constructor(outbound: Outbound, links: Links, senders: Senders) {
    super(outbound, links);
    senders.add(this);
  }

  protected format(items: ChatItem[]): object {
    return {
      text: fit(items.map(({ title }) => title).join('\n'), SECTION_CHARACTERS),
      mrkdwn: false,
      unfurl_links: false,
      blocks: items.flatMap(blocksOf),
    };
  }
}
