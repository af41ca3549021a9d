import { isRecord } from '#domain';
import { joined, listAt, textAt, valueAt } from '../reading/values.js';
import type { Format } from './format.js';
import { severityOf } from './severity.js';

/** What an event is about, the most particular first. */
const SUBJECTS = [
  'comment',
  'review',
  'pull_request',
  'issue',
  'discussion',
  'release',
  'workflow_run',
  'workflow_job',
  'check_run',
  'alert',
];

/** GitHub, and Gitea and Forgejo, which send its headers too. */
export const github: Format = ({ value, headers }) => {
  const event = textAt(headers, 'x-github-event');
  if (event === undefined || !isRecord(value)) return undefined;
  const ofSubject = (...fields: string[]): string | undefined =>
    textAt(value, ...SUBJECTS.flatMap((subject) => fields.map((field) => `${subject}.${field}`)));
  const repository = textAt(value, 'repository.full_name', 'organization.login');
  const conclusion = ofSubject('conclusion');
  const isMerged = value.action === 'closed' && valueAt(value, 'pull_request.merged') === true;
  const outcome = conclusion ?? (isMerged ? 'merged' : textAt(value, 'action'));
  const what = ofSubject('title', 'name', 'tag_name') ?? textAt(value, 'ref');
  const happened = joined(' ', repository && `[${repository}]`, event, outcome);
  const commits = listAt(value, 'commits').map((it) => textAt(it, 'message')?.split('\n', 1)[0]);
  return [
    {
      title: joined(': ', happened, what?.replace(/^refs\/(heads|tags)\//, '')),
      message: commits.filter(Boolean).join('\n') || (ofSubject('body') ?? textAt(value, 'zen')),
      ...severityOf(conclusion),
      source: repository,
      tags: [event],
      url: ofSubject('html_url') ?? textAt(value, 'compare', 'compare_url', 'repository.html_url'),
      data: value,
    },
  ];
};
