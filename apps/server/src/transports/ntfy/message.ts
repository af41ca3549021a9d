import { invalid, invalidField, type Priority } from '#domain';
import type { LooseDraft } from '../../features/hooks/fitting/draft.js';
import { tagsOf, textOf } from '../../features/hooks/reading/values.js';
import { linksOf } from './actions.js';
import { sendAtOf } from './delay.js';
import type { NtfyFields } from './parameters.js';

const PRIORITIES = new Map<string, Priority>(
  Object.entries({
    0: 'medium',
    1: 'low',
    2: 'low',
    3: 'medium',
    4: 'high',
    5: 'critical',
    min: 'low',
    low: 'low',
    default: 'medium',
    high: 'high',
    max: 'critical',
    urgent: 'critical',
  }),
);

export const NO_FILES = 'Files are not stored. Send a link to one as Attach.';

function priorityOf(given: unknown): Priority {
  const priority = PRIORITIES.get(textOf(given)?.trim().toLowerCase() ?? 'default');
  if (priority) return priority;
  throw invalidField('priority', 'must be 1 to 5, or min, low, default, high, max or urgent');
}

export function draftOf(fields: NtfyFields): LooseDraft {
  const [click, attach, filename] = [fields.click, fields.attach, fields.filename].map(textOf);
  if (filename && !attach) throw invalid(NO_FILES);
  const delay = textOf(fields.delay);
  return {
    title: textOf(fields.title),
    message: textOf(fields.message),
    priority: priorityOf(fields.priority),
    tags: tagsOf(fields.tags),
    url: click,
    actions: [...linksOf(fields.actions), { label: filename ?? 'Attachment', url: attach }],
    // A link such as mailto: or geo: is no `url`, and is kept only here.
    data: { click, attach },
    key: textOf(fields.sequence_id),
    sendAt: delay === undefined ? undefined : sendAtOf(delay, Date.now()),
  };
}
