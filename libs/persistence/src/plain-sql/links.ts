// The columns `url` and `actions` of rowcast_publish, for both engines.
import { MAX_ACTIONS, MAX_LABEL_CHARACTERS, MAX_URL_CHARACTERS, URL_RULE } from '#domain';
import type { Check } from './rules.js';

/** What each engine says in its own way, about the cleaned row `NEW`. */
export interface LinkSql {
  /** The domain's `urlProblem`, but for the length. */
  isLink(url: string): string;
  /** Whether `actions` holds anything but objects with a text `label` and `url`. */
  isMisshapen: string;
  /** A query for each action's `place`, trimmed `label` and trimmed `url`. */
  actions: string;
}

export function linkChecks(engine: LinkSql): Check[] {
  const anyAction = (condition: string): string =>
    `EXISTS (SELECT 1 FROM (${engine.actions}) action WHERE ${condition})`;
  const tooLong = `must be at most ${MAX_URL_CHARACTERS} characters`;
  const shape = 'actions must be a JSON array of objects with a label and a url';
  return [
    [`length(NEW.url) > ${MAX_URL_CHARACTERS}`, `url ${tooLong}`],
    [`NOT ${engine.isLink('NEW.url')}`, `url ${URL_RULE}`],
    [`substr(NEW.actions, 1, 1) <> '['`, shape],
    [engine.isMisshapen, shape],
    [anyAction('label IS NULL OR url IS NULL'), shape],
    [anyAction(`place > ${MAX_ACTIONS}`), `actions must have at most ${MAX_ACTIONS} items`],
    [
      anyAction(`length(label) > ${MAX_LABEL_CHARACTERS}`),
      `an action's label must be at most ${MAX_LABEL_CHARACTERS} characters`,
    ],
    [anyAction(`length(url) > ${MAX_URL_CHARACTERS}`), `an action's url ${tooLong}`],
    [anyAction(`NOT ${engine.isLink('url')}`), `an action's url ${URL_RULE}`],
  ];
}

/** One row of `LinkSql.actions` as JSON. */
export const actionJson = (quote: (text: string) => string): string =>
  `'{"label":' || ${quote('label')} || ',"url":' || ${quote('url')} || '}'`;
