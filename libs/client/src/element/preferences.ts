import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import type { Preference } from '../model.js';
import type { Rowcast } from '../rowcast.js';
import type { Context } from './context.js';

const LEVELS = {
  everything: { muted: false, minPriority: 'low' },
  fromMedium: { muted: false, minPriority: 'medium' },
  fromHigh: { muted: false, minPriority: 'high' },
  muted: { muted: true, minPriority: 'low' },
} as const;
type Level = keyof typeof LEVELS;

const MAX_CHANNELS = 1000;

function levelOf({ muted, minPriority = 'low' }: Partial<Preference> = {}): Level {
  if (muted) return 'muted';
  const levels = {
    low: 'everything',
    medium: 'fromMedium',
    high: 'fromHigh',
    critical: 'muted',
  } as const;
  return levels[minPriority];
}

/** The page of preferences, for as long as it is open. */
export class Preferences {
  #channels: string[] | undefined;
  /** What was chosen here, which shows before the hub has confirmed it. */
  readonly #chosen = new Map<string, Level>();
  #saving: Promise<void> = Promise.resolve();

  constructor(private readonly client: Rowcast) {}

  async load(): Promise<void> {
    try {
      const query = { limit: MAX_CHANNELS };
      const { data } = await this.client.request('GET', '/api/channels', { query });
      this.#channels = data.map(({ name }) => name);
    } finally {
      this.#channels ??= [];
    }
  }

  render(context: Context): TemplateResult {
    const { wording, inbox } = context;
    if (!this.#channels) return html`<p class="empty">${wording.label('loading')}</p>`;
    const stored = new Map(inbox.preferences?.map((it) => [it.channel, it]));
    const channels = [...new Set([...this.#channels, ...stored.keys()])].sort();
    if (channels.length === 0) return html`<p class="empty">${wording.label('noChannels')}</p>`;

    const row = (channel: string): TemplateResult => {
      const current = this.#chosen.get(channel) ?? levelOf(stored.get(channel));
      const choose = ({ target }: Event): void =>
        this.#choose(context, channel, (target as HTMLSelectElement).value as Level);
      return html`<label class="preference" part="preference">
        <span>${channel}</span>
        <select @change=${choose}>
          ${(Object.keys(LEVELS) as Level[]).map(
            (level) =>
              html`<option value=${level} .selected=${live(level === current)}>
                ${wording.label(level)}
              </option>`,
          )}
        </select>
      </label>`;
    };
    return html`<p class="hint">${wording.label('preferencesHint')}</p>
      ${repeat(channels, (it) => it, row)}`;
  }

  #choose({ attempt }: Context, channel: string, level: Level): void {
    this.#chosen.set(channel, level);
    this.#saving = attempt(this.#saving.then(() => this.#save(channel, level)));
  }

  /** The hub replaces the whole list, so saves take turns and each starts from the stored one. */
  async #save(channel: string, level: Level): Promise<void> {
    try {
      const { data } = await this.client.request('GET', '/api/inbox/preferences');
      const others = data.channels.filter((it) => it.channel !== channel);
      const own = level === 'everything' ? [] : [{ channel, ...LEVELS[level] }];
      await this.client.inbox.setPreferences([...others, ...own]);
    } catch (error) {
      this.#chosen.delete(channel);
      throw error;
    }
  }
}
