import { joined, outline, textAt } from '../reading/values.js';
import type { HookDraft, HookRequest } from './format.js';
import { fillIn } from './placeholders.js';
import { usualFields } from './usual-fields.js';

/** Such as X-Gitlab-Event, Bitbucket's X-Event-Key and X-Shopify-Topic. */
const EVENT_HEADER = /^x-([a-z]+-)?(event(-key|-type|-name)?|topic)$/;

/** Whatever no format knows. Apprise's `json://` has the usual fields. */
export function anything({ value, text, headers, hook }: HookRequest): HookDraft {
  const title = fillIn(hook.title, value);
  const message = fillIn(hook.message, value);
  if (value === undefined) return { title, message: joined('\n\n', message, text) };
  const usual = usualFields(value);
  const eventHeaders = Object.keys(headers).filter((name) => EVENT_HEADER.test(name));
  const event = textAt(headers, ...eventHeaders);
  const body = message ?? usual.message;
  const named = title ?? usual.title ?? event;
  const kind = joined(': ', textAt(value, 'event', 'event_type', 'type'), textAt(value, 'name'));
  return {
    ...usual,
    title: named ?? (body === undefined ? kind || hook.name : undefined),
    message: body ?? (usual.title === undefined ? outline(value) : undefined),
    data: value,
  };
}
