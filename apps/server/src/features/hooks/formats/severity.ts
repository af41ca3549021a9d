import type { Draft } from '#domain';

type Severity = Pick<Draft, 'priority' | 'type'>;

const WORDS: [RegExp, Severity][] = [
  [/^(crit(ical)?|fatal|emerg(ency)?|disaster|page)$/, { priority: 'critical', type: 'error' }],
  [/^(err(or)?|fail(ed|ure)?|danger|major|down)$/, { priority: 'high', type: 'error' }],
  [/^(warn(ing)?|minor)$/, { priority: 'medium', type: 'warning' }],
  [/^(info(rmational)?|notice|debug|none)$/, { priority: 'low', type: 'info' }],
  [/^(success|succeeded|ok|good|up|resolved)$/, { type: 'success' }],
  [/^urgent$/, { priority: 'critical' }],
  [/^high$/, { priority: 'high' }],
  [/^(medium|normal)$/, { priority: 'medium' }],
  [/^low$/, { priority: 'low' }],
];

/** What a sender's word for a severity or an outcome means. A number could mean anything. */
export function severityOf(word = ''): Severity {
  const lowered = word.trim().toLowerCase();
  return WORDS.find(([pattern]) => pattern.test(lowered))?.[1] ?? {};
}
