// Vectors and queries are written out, since Postgres's parser would split and fold words again.
import type { Phrase } from '../search/words.js';

/** Postgres takes 1 MB for the words of a vector. */
const VECTOR_BYTES = 900_000;

/** Each org has words of its own in the index, so a search never reads another org's entries. */
function lexemesOf(org: string, words: string[]): string[] {
  const scope = org.replace(/['\\]/g, '$&$&');
  return words.map((word) => `'${scope}/${word}'`);
}

/** The text of a tsvector. */
export function toVector(org: string, words: string[]): string {
  let bytes = 0;
  return lexemesOf(org, [...new Set(words)])
    .filter((lexeme) => (bytes += Buffer.byteLength(lexeme)) <= VECTOR_BYTES)
    .join(' ');
}

/** The text of a tsquery for all of the phrases. By default, their words may be in any order. */
export const toQuery = (org: string, phrases: Phrase[], between = ' & '): string =>
  phrases
    .map(({ words, isPrefix }) => lexemesOf(org, words).join(between) + (isPrefix ? ':*' : ''))
    .join(' & ');

/** As 0.1.0 split text. */
const oldWordsOf = (text: string): string[] =>
  (text.match(/[\p{L}\p{N}\p{Co}][\p{L}\p{N}\p{Co}\u0300-\u0331]*/gu) ?? []).map((word) =>
    word
      .slice(0, 200)
      .toWellFormed()
      .toLowerCase()
      .replaceAll('ς', 'σ')
      .replaceAll('µ', 'μ')
      .replace(/[\u00c0-\u024f\u1e00-\u1eff]/g, (letter) => letter.normalize('NFD'))
      .replace(/[\u0300-\u0331]/g, ''),
  );

export function toOldQuery(org: string, terms: string[]): string {
  const phrases = terms.map((term) => ({ words: oldWordsOf(term), isPrefix: term.endsWith('*') }));
  return toQuery(org, phrases, ' <-> ');
}
