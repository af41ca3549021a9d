// Text is split here for both engines: their own parsers differ, and neither knows every script.

/** Longer words are told apart by their start. Postgres takes at most 2 KB for one. */
export const WORD_LENGTH = 200;

/** Scripts that put no spaces between words, and Korean, which joins its particles to them. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー〆\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const IN_WORD = String.raw`[\p{L}\p{N}\p{Co}\p{Mn}\p{Mc}]`;
const RUN = new RegExp(
  String.raw`((?:(?=${IN_WORD})[${UNSPACED}])+)|(?!\p{M})(?:(?![${UNSPACED}])${IN_WORD})+`,
  'gu',
);
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, 'u');

const NOT_ASCII = /[\u0080-\uffff]/;
const ASCII_WORD = /[a-z\d]+/g;

/** A flag, an emoji or another symbol beyond ASCII. */
const SYMBOL = /\p{Regional_Indicator}{2}|(?!\p{ASCII})[\p{S}\p{Extended_Pictographic}]/gu;

/** Normalising takes quadratic time in a pile of marks, which no language has. */
const PILED_MARKS = /\p{M}{30,}/gu;

/**
 * What writers may leave out: accents, the vowel points of Hebrew and Arabic, the tatweel, the nukta,
 * and invisible hints. The vowel signs of Indic scripts and Thai tell words apart, so they stay.
 */
const OPTIONAL =
  /(?=\p{Mn})(?:[\u0300-\u036f]|[\u0591-\u06ed]|[\u08d3-\u08ff]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff])|\u093c|\p{Variation_Selector}|\u00ad|\u0640|\u200d/gu;

/** Letters that are typed as others, though Unicode does not decompose them. */
const TYPED_AS: Record<string, string> = {
  ...{ ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ħ: 'h', ł: 'l', ı: 'i', ς: 'σ' },
  ...{ '\u0671': '\u0627', '\u0649': '\u064a', '\u06cc': '\u064a', '\u06a9': '\u0643' },
  // These are letters of their own, so they are put together again before accents go.
  ...{ 'и\u0306': 'й', 'і\u0308': 'ї' },
};
const RESPELLED = new RegExp(Object.keys(TYPED_AS).join('|'), 'g');

const fold = (text: string): string =>
  text
    .replace(SYMBOL, ' ')
    .replace(PILED_MARKS, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(RESPELLED, (letter) => TYPED_AS[letter] ?? letter)
    .replace(OPTIONAL, '')
    .normalize('NFC');

const shortened = (word: string): string =>
  word.length > WORD_LENGTH ? word.slice(0, WORD_LENGTH).toWellFormed() : word;

/** In an unspaced run, each character makes a word with the next, and the last stands alone. */
function split(text: string): string[] {
  const words: string[] = [];
  for (const [run, unspaced] of fold(text).matchAll(RUN)) {
    if (unspaced) Array.from(run).forEach((it, at, all) => words.push(it + (all[at + 1] ?? '')));
    else words.push(shortened(run));
  }
  return words;
}

/** What is indexed of a text. Its symbols come last, so that they part no phrase. */
export function wordsOf(text: string): string[] {
  if (NOT_ASCII.test(text)) return split(text).concat(text.match(SYMBOL) ?? []);
  return (text.toLowerCase().match(ASCII_WORD) ?? []).map(shortened);
}

/** Words that must follow each other. */
export interface Phrase {
  words: string[];
  /** The last word may go on. */
  isPrefix: boolean;
  /** How the word before them must end. */
  after?: string;
}

/** What a term of a search asks of the index. Null if it is only punctuation. */
export function phraseOf(term: string): Phrase | null {
  const words = split(term);
  if (words.length === 0) {
    const symbols = term.match(SYMBOL);
    return symbols && { words: symbols, isPrefix: false };
  }
  if (!words.some((word) => HAS_UNSPACED.test(word)))
    return { words, isPrefix: term.endsWith('*') };

  // Such a term is a substring, so it may start and end inside a word.
  const after = HAS_UNSPACED.test(words[0] ?? '') ? undefined : words.shift();
  const [previous = '', last = ''] = words.slice(-2);
  const endsInPair = HAS_UNSPACED.test(last) && Array.from(previous)[1] === last;
  return { words: endsInPair ? words.slice(0, -1) : words, isPrefix: !endsInPair, after };
}

/** Words as they are stored, with a space on both sides of each. */
export const inOrder = (words: string[]): string => ` ${words.join(' ')} `;

/** What those stored words contain if they have the phrase. */
export const textOf = ({ words, isPrefix, after = '' }: Phrase): string =>
  after + (isPrefix ? inOrder(words).trimEnd() : inOrder(words));
