import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { InboxList } from '../inbox/list.js';
import type { Context } from './context.js';
import { icon } from './icons.js';
import { item } from './item.js';
import type { Wording } from './labels.js';

const TABS = ['active', 'unread', 'unanswered', 'snoozed', 'archived'] as const;
export type Tab = (typeof TABS)[number];

export function tabs(wording: Wording, current: Tab, select: (tab: Tab) => void): TemplateResult {
  const move = (event: KeyboardEvent): void => {
    const list = event.currentTarget as HTMLElement;
    const forward = getComputedStyle(list).direction === 'rtl' ? -1 : 1;
    const at = TABS.indexOf(current);
    const to = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const tab = list.children[(to + TABS.length) % TABS.length] as HTMLElement;
    tab.focus();
    tab.click();
  };
  return html`<div role="tablist" part="tabs" aria-labelledby="heading" @keydown=${move}>
    ${TABS.map(
      (tab) =>
        html`<button
          role="tab"
          id=${tab}
          part=${tab === current ? 'tab selected' : 'tab'}
          aria-selected=${tab === current}
          tabindex=${tab === current ? 0 : -1}
          @click=${() => select(tab)}
        >
          ${wording.label(tab)}
        </button>`,
    )}
  </div>`;
}

export function list(context: Context, tab: Tab, { current, loadMore }: InboxList): unknown {
  const { wording } = context;
  const { items, loading, error, hasMore } = current;
  if (loading) return html`<p class="empty">${wording.label('loading')}</p>`;
  if (items.length === 0) {
    const empty = html`<p class="empty" part="empty">
      ${icon('bell')}${wording.label(`${tab}Empty`)}
    </p>`;
    return error ? nothing : empty;
  }
  const more = html`<button class="plain more" @click=${loadMore}>
    ${wording.label('more')}
  </button>`;
  return html`<ul part="list">
      ${repeat(
        items,
        ({ id }) => id,
        (it) => item(context, it),
      )}
    </ul>
    ${hasMore ? more : nothing}`;
}
