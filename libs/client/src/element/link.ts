import { html, nothing, type TemplateResult } from 'lit';
import type { Notification } from '../model.js';
import { sleep } from '../timing.js';
import type { Context } from './context.js';

/** Leaving the page would abort the request that marks it read. */
const READ_WAIT_MS = 1000;

/** A path leads into the page's own site. Other sites open in a new tab. */
function resolve(url: string): URL | undefined {
  if (!URL.canParse(url, location.href)) return undefined;
  const target = new URL(url, location.href);
  return /^https?:$/.test(target.protocol) ? target : undefined;
}

/** A link of a notification. Following it marks that read. */
export function link(
  { host, inbox, attempt }: Context,
  notification: Notification,
  { label, url }: { label: string; url: string },
  part: 'link' | 'action',
): TemplateResult | string {
  const target = resolve(url);
  if (!target) return label;
  const isLocal = target.origin === location.origin;
  const follow = (click: MouseEvent): void => {
    const read = notification.transient || attempt(inbox.apply('read', [notification.id]));
    if (click.ctrlKey || click.metaKey || click.shiftKey || click.altKey) return;
    const detail = { url, notification };
    const options = { detail, bubbles: true, composed: true, cancelable: true };
    const isOurs = host.dispatchEvent(new CustomEvent('rowcast-navigate', options));
    if (!isOurs || isLocal) click.preventDefault();
    if (isOurs && isLocal) {
      void Promise.race([read, sleep(READ_WAIT_MS)]).then(() => location.assign(target));
    }
  };
  return html`<a
    class=${part}
    part=${part}
    href=${target.href}
    target=${isLocal ? nothing : '_blank'}
    rel=${isLocal ? nothing : 'noopener noreferrer'}
    @click=${follow}
    >${label}</a
  >`;
}
