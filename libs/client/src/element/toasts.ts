import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { Notification } from '../model.js';
import type { Timer } from '../timing.js';
import type { Context } from './context.js';
import { icon, iconButton } from './icons.js';
import { titleOf, typeIcon } from './item.js';
import type { Wording } from './labels.js';

const MOST_SINGLE = 3;
const SHOWN_MS = 6000;

/** Shows the first few arrivals of a burst singly, and then only their number. */
export class Toasts {
  #singles: Notification[] = [];
  #count = 0;
  #timer: Timer | undefined;

  constructor(
    private readonly onChange: () => void,
    /** Whether the pointer or the focus is on them, which keeps them. */
    private readonly isInUse: () => boolean,
  ) {}

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  add(notification: Notification): void {
    this.#count += 1;
    this.#singles = this.#count > MOST_SINGLE ? [] : [...this.#singles, notification];
    this.#expireLater();
    this.onChange();
  }

  /** Follows an edit, and takes away what was withdrawn. */
  revise(notification: Notification): void {
    const index = this.#singles.findIndex(({ id }) => id === notification.id);
    if (index < 0) return;
    if (notification.status === 'withdrawn') this.#remove(notification);
    else this.#singles[index] = notification;
    this.onChange();
  }

  clear(): void {
    clearTimeout(this.#timer);
    [this.#singles, this.#count] = [[], 0];
    this.onChange();
  }

  /** What a screen reader is told. */
  announcement(wording: Wording): string {
    if (this.#count > MOST_SINGLE) return wording.label('arrivals', { count: this.#count });
    return this.#singles.at(-1)?.title ?? '';
  }

  render(context: Context): unknown {
    const { wording } = context;
    if (this.#count > MOST_SINGLE) {
      return html`<div class="toast" part="toast">
        <span class="type info">${icon('bell')}</span>
        <button class="body plain" popovertarget="panel">${this.announcement(wording)}</button>
        ${iconButton('close', wording.label('close'), () => this.clear())}
      </div>`;
    }
    const toast = (it: Notification): TemplateResult =>
      html`<div class="toast" part="toast">
        ${typeIcon(it)}
        <div class="body">
          <strong class="cut" dir="auto">${titleOf(context, it)}</strong>
          ${it.message ? html`<p class="cut" dir="auto">${it.message}</p>` : nothing}
        </div>
        ${iconButton('close', wording.label('close'), () => this.#remove(it))}
      </div>`;
    return repeat(this.#singles, ({ id }) => id, toast);
  }

  #remove({ id }: Notification): void {
    this.#singles = this.#singles.filter((it) => it.id !== id);
    this.#count = this.#singles.length;
    this.onChange();
  }

  #expireLater(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.isInUse() ? this.#expireLater() : this.clear()), SHOWN_MS);
  }
}
