import { isRecord } from '#domain';
import { tagsOf, textAt } from '../reading/values.js';
import type { HookDraft } from './format.js';
import { severityOf } from './severity.js';

/** Reads the names that most programs give to a title, a text, a link and a severity. */
export function usualFields(value: unknown): HookDraft {
  if (!isRecord(value)) return {};
  const fields = Object.fromEntries(
    Object.entries(value).map(([name, field]) => [name.toLowerCase(), field]),
  );
  const severities = ['priority', 'severity', 'level', 'type', 'status', 'state'].map((name) =>
    severityOf(textAt(fields, name)),
  );
  return {
    title: textAt(fields, 'title', 'subject', 'summary', 'headline'),
    message: textAt(fields, 'message', 'text', 'body', 'content', 'description', 'msg', 'details'),
    // "info" is most senders' default type, and says nothing about how much it matters.
    priority: severities.slice(0, 3).find((it) => it.priority)?.priority,
    type: severities.find((it) => it.type)?.type,
    source: textAt(fields, 'source', 'host', 'hostname', 'service', 'username'),
    tags: tagsOf(fields.tags),
    url: textAt(fields, 'html_url', 'web_url', 'link', 'permalink', 'url'),
  };
}
