// What Slack and Teams have in common: a notification as a person reads it, and the pace of a chat.
import type { Action, DueRow, Outcome } from '#domain';
import type { Links } from '../../../platform/http/links.js';
import type { Outbound } from '../http/outbound.js';
import type { Sender } from '../sending/sender.js';
import { receiverOf, subjectOf } from './subject.js';

export interface ChatItem {
  title: string;
  message: string;
  /** Its channel, priority and source, on one line. */
  context: string;
  links: Action[];
}

function prefixOf(row: DueRow): string {
  if (row.event === 'notification.created') return '';
  if (row.event === 'item.answered') return 'Answered: ';
  return subjectOf(row).status === 'withdrawn' ? 'Withdrawn: ' : 'Updated: ';
}

export const titleOf = (row: DueRow): string =>
  prefixOf(row) + (subjectOf(row).title || 'a deleted notification');

function itemOf(row: DueRow, links: Links): ChatItem {
  const { message, channel, priority, source, url, actions = [] } = subjectOf(row);
  return {
    title: titleOf(row),
    message,
    context: [`#${channel ?? ''}`, priority, source].filter(Boolean).join(' · '),
    links: [...(url ? [{ label: 'Open', url }] : []), ...actions].flatMap((link) => {
      const href = URL.parse(links.to(link.url))?.href;
      return href ? [{ label: link.label, url: href }] : [];
    }),
  };
}

/** One message at a time, with a pause. What piles up meanwhile is folded into the next. */
export abstract class ChatSender implements Sender {
  abstract readonly kind: string;
  abstract readonly intervalMs: number;
  readonly concurrency = 1;

  protected abstract readonly deadOn: number[];
  protected abstract readonly most: { items: number; bytes: number };

  constructor(
    private readonly outbound: Outbound,
    private readonly links: Links,
  ) {}

  /** One item must fit, however large its notification is. */
  protected abstract format(items: ChatItem[]): object;

  /** A row that has failed twice goes alone, in case it is the one that the chat cannot take. */
  folds(rows: DueRow[], next: DueRow): boolean {
    const all = [...rows, next];
    if (all.length > this.most.items || all.some(({ retries }) => retries > 1)) return false;
    return Buffer.byteLength(this.bodyOf(all)) <= this.most.bytes;
  }

  async send(row: DueRow, folded: DueRow[]): Promise<Outcome> {
    const { url } = receiverOf(row);
    const body = this.bodyOf([row, ...folded]);
    const posted = await this.outbound.post({ url, body, deadOn: this.deadOn });
    if (posted.is !== 'retry' || posted.status !== 429) return posted;
    return { ...posted, isThrottled: true, afterMs: posted.afterMs ?? 2 * this.intervalMs };
  }

  private bodyOf(rows: DueRow[]): string {
    return JSON.stringify(this.format(rows.map((row) => itemOf(row, this.links))));
  }
}
