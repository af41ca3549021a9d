import { conflict } from './errors.js';
import type { Edit, Notification } from './notification.js';

/** What someone who answers a form has in front of them. */
const WORDING = ['title', 'message', 'data', 'url', 'actions'] as const;
const EDITABLE = [...WORDING, 'priority', 'tags', 'status'] as const;

export function changedFields(before: Notification, after: Notification): (keyof Edit)[] {
  return EDITABLE.filter((it) => JSON.stringify(before[it]) !== JSON.stringify(after[it]));
}

/** An answer must stay attached to the question that was asked. */
export function requireSameQuestion(before: Notification, after: Notification): void {
  if (before.response === null) return;
  const changed = changedFields(before, after);
  const reworded = WORDING.find((field) => changed.includes(field));
  if (reworded) throw conflict(`This form was answered, so its ${reworded} cannot change.`);
}
