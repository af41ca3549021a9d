import { fitsCharacters, textProblem } from './text.js';

export const MAX_URL_CHARACTERS = 4096;
export const MAX_ACTIONS = 3;
export const MAX_LABEL_CHARACTERS = 100;

/** A labelled link on a notification. */
export interface Action {
  label: string;
  url: string;
}

export const URL_RULE =
  'must be an http or https URL, or a path that starts with one /, with no spaces';

/** A browser reads a backslash as a slash and skips tabs, so "/\host" would leave the site. */
const LINK = /^(https?:\/\/[^/\\?#]|\/(?![/\\]))/i;
const SPACE_OR_CONTROL = /[^!-~\u0080-\uffff]/;

/** Only links that are safe as an `href` pass. The plain SQL views apply the same rule. */
export function urlProblem(url: string): string | null {
  if (!fitsCharacters(url, MAX_URL_CHARACTERS)) {
    return `must be at most ${MAX_URL_CHARACTERS} characters`;
  }
  return textProblem(url) ?? (LINK.test(url) && !SPACE_OR_CONTROL.test(url) ? null : URL_RULE);
}
