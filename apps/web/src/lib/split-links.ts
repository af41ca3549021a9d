export interface Part {
  text: string;
  isLink: boolean;
}

/** Brackets count only in pairs, and what could turn the text around ends an address. */
const ADDRESS =
  /\bhttps?:\/\/(?:[^\s\p{C}<>"`()[\]，。、）」]|\([^\s\p{C}<>"()]*\)|\[[^\s\p{C}<>"[\]]*\])+/giu;
const ENDS_A_SENTENCE = ".,;:!?'’”»*…";

/** Splits text at its http and https addresses. The parts add up to the text. */
export function splitLinks(text: string): Part[] {
  const parts: Part[] = [];
  let done = 0;
  for (const { 0: match, index } of text.matchAll(ADDRESS)) {
    let address = match;
    while (ENDS_A_SENTENCE.includes(address.slice(-1))) address = address.slice(0, -1);
    // With a user name, it could pass for another site's.
    if (!URL.canParse(address) || new URL(address).username) continue;
    parts.push({ text: text.slice(done, index), isLink: false }, { text: address, isLink: true });
    done = index + address.length;
  }
  return [...parts, { text: text.slice(done), isLink: false }];
}
