import type { Account } from './accounts.js';
import { iso, isoNow } from './dates.js';
import { conflict, invalid, invalidField } from './errors.js';
import { checkForm, type Form, type FormResponse, readAnswer } from './form.js';
import type { Action } from './link.js';
import { fitsBytes, fitsCharacters, jsonProblem } from './text.js';

/** In rising order. The database stores the index. */
export const PRIORITIES = ['low', 'medium', 'high', 'critical'] as const;
export type Priority = (typeof PRIORITIES)[number];
export const rankOf = (priority: Priority): number => PRIORITIES.indexOf(priority);

export const NOTIFICATION_TYPES = ['info', 'success', 'warning', 'error'] as const;
export type NotificationType = (typeof NOTIFICATION_TYPES)[number];

export const STATUSES = ['open', 'answered', 'withdrawn'] as const;
export type Status = (typeof STATUSES)[number];

export const MAX_SOURCE_CHARACTERS = 200;
export const MAX_TAG_CHARACTERS = 100;
export const MAX_TAGS = 32;
export const MAX_KEY_CHARACTERS = 255;

export interface Notification {
  id: string;
  channel: string | null;
  /** The id of the user, when it is a direct notification. */
  recipient: string | null;
  recipientEmail: string | null;
  title: string;
  message: string;
  priority: Priority;
  type: NotificationType;
  source: string | null;
  tags: string[];
  data: Record<string, unknown>;
  dismissible: boolean;
  transient: boolean;
  form: Form | null;
  status: Status;
  response: FormResponse | null;
  /** Null when it was published with plain SQL, or by the hub itself. */
  sender: Account | null;
  createdAt: string;
  updatedAt: string | null;

  // These are left out of the document when they are unset.
  /** Where a click leads. */
  url?: string;
  actions?: Action[];
  /** While it is open, a newer one with this key and the same channel or recipient replaces it. */
  key?: string;
  replacedBy?: string;
  /** The time that it waited for, or is waiting for. */
  sendAt?: string;
}

export type Content = Pick<
  Notification,
  'title' | 'message' | 'priority' | 'tags' | 'data' | 'url' | 'actions'
>;

/** What a publisher sends. `recipient` is a user's id, email or external id. */
export interface Draft extends Partial<Content> {
  title: string;
  channel?: string;
  recipient?: string;
  type?: NotificationType;
  source?: string;
  dismissible?: boolean;
  transient?: boolean;
  form?: Form;
  key?: string;
  /** Unix milliseconds. */
  sendAt?: number;
}

export interface Edit extends Partial<Content> {
  status?: 'withdrawn';
}

export interface ContentLimits {
  maxTitleCharacters: number;
  maxMessageBytes: number;
  maxDataBytes: number;
  maxDataDepth: number;
  /** Of one org. Publishing to an unknown channel creates it. */
  maxChannels: number;
  /** How many notifications one org may have waiting for their `sendAt`. */
  maxScheduled: number;
}

export const DEFAULT_LIMITS: ContentLimits = {
  maxTitleCharacters: 500,
  maxMessageBytes: 16_384,
  maxDataBytes: 16_384,
  maxDataDepth: 32,
  maxChannels: 10_000,
  maxScheduled: 10_000,
};

/** `path` prefixes field names in the error, for a notification inside a batch. */
export function checkContent(content: Partial<Content>, limits: ContentLimits, path = ''): void {
  const { title, message, data } = content;
  if (title !== undefined && !fitsCharacters(title, limits.maxTitleCharacters)) {
    throw invalidField(`${path}title`, `must be at most ${limits.maxTitleCharacters} characters`);
  }
  if (message !== undefined && !fitsBytes(message, limits.maxMessageBytes)) {
    throw invalidField(`${path}message`, `must be at most ${limits.maxMessageBytes} bytes`);
  }
  if (data === undefined) return;
  const problem = jsonProblem(data, limits.maxDataDepth);
  if (problem) throw invalidField(`${path}data`, problem);
  if (!fitsBytes(JSON.stringify(data), limits.maxDataBytes)) {
    throw invalidField(`${path}data`, `must be at most ${limits.maxDataBytes} bytes of JSON`);
  }
}

export function checkDraft(draft: Draft, limits: ContentLimits, path: string): void {
  if ((draft.channel === undefined) === (draft.recipient === undefined)) {
    throw invalidField(`${path}channel`, 'or recipient is required, and only one of them');
  }
  checkContent(draft, limits, path);
  if (draft.transient && draft.key !== undefined) {
    throw invalidField(`${path}key`, 'cannot replace anything on a transient notification');
  }
  if (!draft.form) return;
  if (draft.transient)
    throw invalidField(`${path}form`, 'cannot be answered on a transient notification');
  if (!fitsBytes(JSON.stringify(draft.form), limits.maxDataBytes)) {
    throw invalidField(`${path}form`, `must be at most ${limits.maxDataBytes} bytes of JSON`);
  }
  checkForm(draft.form, `${path}form`);
}

/** An empty one is unset. JSON leaves out what is undefined. */
function linksOf({ url, actions }: Partial<Content>): Pick<Content, 'url' | 'actions'> {
  return {
    url: url === '' ? undefined : url,
    actions: actions?.length ? actions.map(({ label, url }) => ({ label, url })) : undefined,
  };
}

export function fromDraft(
  draft: Draft,
  given: { id: string; sender: Account | null; recipient: Pick<Account, 'id' | 'email'> | null },
): Notification {
  // Spreading them would make every later member slow to set.
  const { url, actions } = linksOf(draft);
  return {
    id: given.id,
    channel: draft.channel ?? null,
    recipient: given.recipient?.id ?? null,
    recipientEmail: given.recipient?.email ?? null,
    title: draft.title,
    message: draft.message ?? '',
    priority: draft.priority ?? 'medium',
    type: draft.type ?? 'info',
    source: draft.source ?? null,
    tags: draft.tags ?? [],
    data: draft.data ?? {},
    url,
    actions,
    key: draft.key,
    sendAt: draft.sendAt !== undefined && draft.sendAt > Date.now() ? iso(draft.sendAt) : undefined,
    dismissible: draft.dismissible ?? true,
    transient: draft.transient ?? false,
    form: draft.form ?? null,
    status: 'open',
    response: null,
    sender: given.sender,
    createdAt: isoNow(),
    updatedAt: null,
  };
}

export function edited(current: Notification, edit: Edit): Notification {
  if (current.status === 'withdrawn') throw conflict('This notification was withdrawn.');
  const next = { ...current, ...edit, updatedAt: new Date().toISOString() };
  return { ...next, ...linksOf(next) };
}

/** What is left of a deleted notification for those who had it: none of its text. */
export function erased(notification: Notification): Notification {
  const { id, channel, recipient, priority, type, sender, createdAt } = notification;
  return {
    id,
    channel,
    recipient,
    recipientEmail: null,
    title: '',
    message: '',
    priority,
    type,
    source: null,
    tags: [],
    data: {},
    dismissible: true,
    transient: false,
    form: null,
    status: 'withdrawn',
    response: null,
    sender,
    createdAt,
    updatedAt: new Date().toISOString(),
  };
}

export function answered(
  current: Notification,
  values: Record<string, unknown>,
  by: Account,
): Notification {
  if (!current.form) throw invalid('This notification has no form to answer.');
  if (current.status !== 'open') throw conflict(`This form was already ${current.status}.`);
  const at = new Date().toISOString();
  const response = { values: readAnswer(current.form, values), by, at };
  return { ...current, status: 'answered', response, updatedAt: at };
}
