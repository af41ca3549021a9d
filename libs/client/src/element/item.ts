import { html, nothing, type TemplateResult } from 'lit';
import type { InboxAction, InboxItem, Notification } from '../model.js';
import type { Context } from './context.js';
import { form } from './form.js';
import { icon, iconButton } from './icons.js';
import { link } from './link.js';

const HOUR = 3_600_000;
const MORNING_HOUR = 9;
/** 240 characters, or five lines. */
const LONG_MESSAGE = /^[^]{240}|(\n[^\n]*){4}/;

function morningIn(days: number): Date {
  const date = new Date();
  date.setDate(date.getDate() + days);
  date.setHours(MORNING_HOUR, 0, 0, 0);
  return date;
}

const SNOOZES = [
  ['snoozeHour', () => new Date(Date.now() + HOUR)],
  ['snoozeTomorrow', () => morningIn(1)],
  ['snoozeWeek', () => morningIn(7)],
] as const;

const snoozeKey = (id: string): string => `snooze ${id}`;

export const typeIcon = ({ type }: Notification): TemplateResult =>
  html`<span class="type ${type}" part="icon">${icon(type)}</span>`;

export function titleOf(context: Context, notification: Notification): TemplateResult | string {
  const { title: label, url } = notification;
  return url ? link(context, notification, { label, url }, 'link') : label;
}

function message({ wording, unfolded, toggle }: Context, item: InboxItem): unknown {
  if (!item.message) return nothing;
  const key = `message ${item.id}`;
  const isLong = LONG_MESSAGE.test(item.message);
  const isCut = isLong && !unfolded.has(key);
  const more = html`<button class="plain" aria-expanded=${!isCut} @click=${() => toggle(key)}>
    ${wording.label(isCut ? 'showMore' : 'showLess')}
  </button>`;
  // prettier-ignore
  return html`<p class="message ${isCut ? 'cut' : ''}" part="message" dir="auto">${item.message}</p>
    ${isLong ? more : nothing}`;
}

function tools(context: Context, { id, state }: InboxItem): TemplateResult[] {
  const { inbox, wording, attempt, unfolded, toggle } = context;
  const aria = { describedBy: `title-${id}` };
  const apply = (action: InboxAction) => () => void attempt(inbox.apply(action, [id]));
  if (state.snoozedUntil || state.archived) {
    const restore = state.snoozedUntil ? () => void attempt(inbox.unsnooze(id)) : apply('restore');
    return [iconButton('restore', wording.label('restore'), restore, aria)];
  }
  const key = snoozeKey(id);
  return [
    state.read
      ? iconButton('dot', wording.label('markUnread'), apply('unread'), aria)
      : iconButton('check', wording.label('markRead'), apply('read'), aria),
    iconButton('clock', wording.label('snooze'), () => toggle(key), {
      ...aria,
      expanded: unfolded.has(key),
    }),
    iconButton('archive', wording.label('archive'), apply('archive'), aria),
  ];
}

function snoozeChoices(context: Context, { id }: InboxItem): unknown {
  const { inbox, wording, attempt, unfolded, toggle } = context;
  const key = snoozeKey(id);
  if (!unfolded.has(key)) return nothing;
  const snooze = (until: Date): void => {
    toggle(key);
    void attempt(inbox.snooze(id, until));
  };
  return html`<div class="actions" role="group" aria-label=${wording.label('snooze')}>
    ${SNOOZES.map(
      ([label, until]) =>
        html`<button class="action" @click=${() => snooze(until())}>
          ${wording.label(label)}
        </button>`,
    )}
  </div>`;
}

function details({ wording }: Context, item: InboxItem): TemplateResult {
  const { priority, createdAt, channel, state } = item;
  const isUrgent = priority === 'high' || priority === 'critical';
  const time = state.snoozedUntil
    ? wording.label('snoozedUntil', { time: wording.moment(state.snoozedUntil) })
    : wording.ago(createdAt);
  return html`<p class="details" part="details">
    ${isUrgent ? html`<b class=${priority}>${wording.label(priority)}</b>` : nothing}
    <time datetime=${state.snoozedUntil ?? createdAt} title=${wording.moment(createdAt)}>
      ${time}
    </time>
    ${channel ? html`<span>${channel}</span>` : nothing}
  </p>`;
}

export function item(context: Context, it: InboxItem): TemplateResult {
  const { read } = it.state;
  const actions = it.actions?.map((action) => link(context, it, action, 'action'));
  const unread = html`<span
    class="dot"
    role="img"
    aria-label=${context.wording.label('unread')}
  ></span>`;
  return html`<li class=${read ? 'read' : 'unread'} part=${read ? 'item' : 'item unread'}>
    ${typeIcon(it)}
    <div class="body">
      <div class="heading">
        <h3 id="title-${it.id}" part="title" dir="auto">${titleOf(context, it)}</h3>
        ${read ? nothing : unread}
      </div>
      ${message(context, it)} ${actions ? html`<div class="actions">${actions}</div>` : nothing}
      ${form(context, it)}
      <div class="foot">${details(context, it)}${tools(context, it)}</div>
      ${snoozeChoices(context, it)}
    </div>
  </li>`;
}
