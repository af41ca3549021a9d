import { invalid, invalidField, isRecord, type Priority } from '#domain';
import type { LooseDraft } from '../../features/hooks/fitting/draft.js';
import { textAt, valueAt } from '../../features/hooks/reading/values.js';

/** Gotify's clients call 5 normal, 8 high and 10 an emergency. */
function priorityOf(level: number): Priority {
  if (level >= 10) return 'critical';
  if (level >= 8) return 'high';
  return level >= 4 ? 'medium' : 'low';
}

export function levelOf(fields: unknown): number {
  const level = Number(textAt(fields, 'priority') ?? 5);
  if (!Number.isSafeInteger(level)) throw invalidField('priority', 'must be a whole number');
  return level;
}

export function draftOf(fields: unknown): LooseDraft {
  const message = textAt(fields, 'message');
  if (message === undefined) throw invalid('Send JSON or a form that has a message.');
  const extras = valueAt(fields, 'extras');
  return {
    title: textAt(fields, 'title'),
    message,
    priority: priorityOf(levelOf(fields)),
    url: textAt(extras, 'client::notification.click.url'),
    data: isRecord(extras) ? extras : undefined,
  };
}
