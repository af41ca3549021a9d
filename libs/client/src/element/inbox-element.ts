import { html, LitElement, nothing, type TemplateResult } from 'lit';
import { asRowcastError } from '../error.js';
import type { Notification } from '../model.js';
import type { Context } from './context.js';
import { icon, iconButton } from './icons.js';
import { type Labels, Wording } from './labels.js';
import { place } from './placement.js';
import { Preferences } from './preferences.js';
import { type ConnectionSettings, Session } from './session.js';
import { frameStyles } from './styles/frame.js';
import { itemStyles } from './styles/item.js';
import { Toasts } from './toasts.js';
import { list, type Tab, tabs } from './views.js';

export interface InboxSettings extends ConnectionSettings {
  labels: Partial<Labels> | undefined;
  /** By default it follows the user's system. */
  theme: 'light' | 'dark' | undefined;
  /** False, or the attribute `toasts="off"`, turns them off. */
  toasts: boolean | undefined;
}

const MAX_BADGE = 99;
const CLOCK_MS = 60_000;

/** A bell with its badge, the panel that it opens, and toasts. */
export class RowcastInbox extends LitElement implements InboxSettings {
  static override styles = [frameStyles, itemStyles];
  static override properties = {
    hub: {},
    tokenUrl: { attribute: 'token-url' },
    token: {},
    client: { attribute: false },
    labels: { type: Object },
    theme: { reflect: true },
    toasts: { converter: (value: string | null) => value !== 'off' && value !== 'false' },
  };

  declare hub: InboxSettings['hub'];
  declare tokenUrl: InboxSettings['tokenUrl'];
  declare token: InboxSettings['token'];
  declare client: InboxSettings['client'];
  declare labels: InboxSettings['labels'];
  declare theme: InboxSettings['theme'];
  declare toasts: InboxSettings['toasts'];

  #session: Session | undefined;
  #tab: Tab = 'active';
  #preferences: Preferences | undefined;
  #isOpen = false;
  /** The panel is filled when it is first opened, and then keeps what was typed into it. */
  #wasOpened = false;
  /** Why the last change failed, or why there is no session. */
  #failure: string | undefined;
  #logged: string | undefined;
  /** The position of the item that had the focus before this render; -1 elsewhere in the panel. */
  #focusedAt: number | undefined;
  #clock: ReturnType<typeof setInterval> | undefined;
  readonly #unfolded = new Set<string>();
  readonly #changed = (): void => this.requestUpdate();
  readonly #place = (): void => place(this.#find('#panel'), this.#find('#bell'));
  readonly #toasts = new Toasts(this.#changed, () =>
    this.#find('#toasts').matches(':hover, :focus-within'),
  );

  override connectedCallback(): void {
    super.connectedCallback();
    this.#clock = setInterval(this.#changed, CLOCK_MS);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearInterval(this.#clock);
    this.#setOpen(false);
    this.#end();
  }

  protected override willUpdate(): void {
    if (this.#session?.isOutdated) this.#end();
    if (this.isConnected && !this.#session) this.#begin();

    const focused = this.shadowRoot?.activeElement;
    const row = focused?.closest('li');
    const inPanel = focused?.closest('#panel') ? -1 : undefined;
    this.#focusedAt = row ? [...this.renderRoot.querySelectorAll('li')].indexOf(row) : inPanel;
  }

  protected override updated(): void {
    this.#find('#toasts').togglePopover(this.isConnected && !this.#toasts.isEmpty);
    // What had the focus is gone, as when its item was archived.
    if (this.#isOpen && this.#focusedAt !== undefined && !this.shadowRoot?.activeElement) {
      const rows = [...this.renderRoot.querySelectorAll('li')];
      const row = this.#focusedAt < 0 ? undefined : (rows[this.#focusedAt] ?? rows.at(-1));
      (row?.querySelector<HTMLElement>('.tool') ?? this.#find('#content')).focus();
    }
    // Whoever sets the page up looks in the console before opening the panel.
    const problem = this.#session ? this.#session.client.inbox.error?.message : this.#failure;
    if (problem && problem !== this.#logged) console.warn(`<rowcast-inbox>: ${problem}`);
    this.#logged = problem;
  }

  protected override render(): TemplateResult {
    const wording = new Wording(this.labels, this.closest<HTMLElement>('[lang]')?.lang);
    const context = this.#session && this.#contextOf(this.#session, wording);
    const count = context?.inbox.unread;
    const badge = count && count > MAX_BADGE ? `${MAX_BADGE}+` : count;
    return html`
      <button
        id="bell"
        part="bell"
        popovertarget="panel"
        aria-haspopup="dialog"
        aria-expanded=${this.#isOpen}
        aria-label=${count === undefined ? wording.label('title') : wording.label('bell', { count })}
      >
        <slot name="icon">${icon('bell')}</slot>
        ${badge ? html`<span id="badge" part="badge">${badge}</span>` : nothing}
      </button>
      <div
        id="panel"
        part="panel"
        popover
        role="dialog"
        tabindex="-1"
        aria-labelledby="heading"
        @beforetoggle=${(event: ToggleEvent) => this.#setOpen(event.newState === 'open')}
        @toggle=${() => this.#isOpen && this.#find('#panel').focus()}
      >
        ${this.#wasOpened ? this.#panel(wording, context) : nothing}
      </div>
      <div id="toasts" part="toasts" popover="manual">
        ${context && this.#toasts.render(context)}
      </div>
      <span class="unseen" role="status">${this.#toasts.announcement(wording)}</span>
    `;
  }

  #panel(wording: Wording, context: Context | undefined): TemplateResult {
    const preferences = this.#preferences;
    const select = (tab: Tab): void => {
      [this.#tab, this.#failure] = [tab, undefined];
      this.#find('#content').scrollTop = 0;
      this.requestUpdate();
    };
    const shown = this.#session?.list(this.#tab);
    const content =
      context && shown && (preferences?.render(context) ?? list(context, this.#tab, shown));
    return html`
      <div class="header" part="header">
        <h2 id="heading">${wording.label(preferences ? 'preferences' : 'title')}</h2>
        ${context && this.#tools(context)}
        ${iconButton('close', wording.label('close'), () => this.#find('#panel').hidePopover())}
      </div>
      ${preferences ? nothing : tabs(wording, this.#tab, select)}
      <div role="alert">${this.#notice(wording)}</div>
      <div
        id="content"
        role=${preferences ? 'group' : 'tabpanel'}
        tabindex="0"
        aria-labelledby=${preferences ? 'heading' : this.#tab}
      >
        ${content}
      </div>
    `;
  }

  #tools({ inbox, wording, attempt }: Context): TemplateResult {
    const turnPage = (): void => {
      const client = this.#session?.client;
      this.#preferences = this.#preferences || !client ? undefined : new Preferences(client);
      void attempt(this.#preferences?.load() ?? Promise.resolve());
    };
    const readAll = (): void => void attempt(inbox.apply('read', 'all'));
    const [name, label] = this.#preferences
      ? (['back', 'back'] as const)
      : (['sliders', 'preferences'] as const);
    return html`${this.#preferences ? nothing : iconButton('checks', wording.label('readAll'), readAll)}
    ${iconButton(name, wording.label(label), turnPage)}`;
  }

  #notice(wording: Wording): unknown {
    if (this.#failure) return html`<p class="notice bad" part="notice">${this.#failure}</p>`;
    if (!this.#session) return nothing;
    const { client } = this.#session;
    const { error } = client.inbox;
    const retry = (): void => {
      client.reconnect();
      client.inbox.reload();
    };
    const isSignedOut = client.state.status === 'unauthorized';
    if (!error && !isSignedOut && client.state.status !== 'reconnecting') return nothing;
    const label = isSignedOut ? 'signedOut' : error ? 'failed' : 'offline';
    return html`<p class="notice" part="notice">
      <span>${wording.label(label)}${error ? html`<small>${error.message}</small>` : nothing}</span>
      <button class="plain" @click=${retry}>${wording.label('retry')}</button>
    </p>`;
  }

  #contextOf({ client: { inbox } }: Session, wording: Wording): Context {
    const unfolded = this.#unfolded;
    const toggle = (key: string): void => {
      if (!unfolded.delete(key)) unfolded.add(key);
      this.requestUpdate();
    };
    const attempt = async (change: Promise<unknown>): Promise<void> => {
      this.#failure = undefined;
      this.requestUpdate();
      await change.catch((error: unknown) => (this.#failure = asRowcastError(error).message));
      this.requestUpdate();
    };
    return { host: this, inbox, wording, unfolded, toggle, attempt };
  }

  #begin(): void {
    try {
      this.#session = new Session(this, this.#changed, {
        onNotification: (notification) => this.#announce(notification),
        onEvent: (event) => event.kind === 'item.updated' && this.#toasts.revise(event.data),
      });
      this.#failure = undefined;
    } catch (error) {
      this.#failure = asRowcastError(error).message;
    }
  }

  #end(): void {
    this.#session?.end();
    this.#session = this.#preferences = undefined;
    this.#unfolded.clear();
    this.#toasts.clear();
  }

  #announce(notification: Notification): void {
    const options = { detail: notification, bubbles: true, composed: true, cancelable: true };
    const isWanted = this.dispatchEvent(new CustomEvent('rowcast-notification', options));
    // The open panel shows it already, unless it is transient.
    const isShown = this.#isOpen && !notification.transient;
    if (isWanted && !isShown && this.toasts !== false) this.#toasts.add(notification);
  }

  #setOpen(isOpen: boolean): void {
    this.#isOpen = isOpen;
    for (const type of ['resize', 'scroll']) {
      if (isOpen) addEventListener(type, this.#place, true);
      else removeEventListener(type, this.#place, true);
    }
    if (isOpen) {
      this.#wasOpened = true;
      this.#toasts.clear();
      this.#place();
    } else {
      this.#preferences = this.#failure = undefined;
      // The browser does not give the focus back inside a shadow root.
      if (this.shadowRoot?.activeElement?.closest('#panel')) this.#find('#bell').focus();
    }
    this.requestUpdate();
  }

  #find(selector: string): HTMLElement {
    return this.renderRoot.querySelector(selector) as HTMLElement;
  }
}
