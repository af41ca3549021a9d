/** What a terminal would obey, or what reorders or breaks the line around it. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]+/gu;

const escaped = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Users' text as one line for people. */
export const printable = (text: string): string => text.replace(CONTROLS, ' ');

/** JSON.stringify escapes only the ASCII controls. This parses to the same value. */
export const printableJson = (value: unknown): string =>
  JSON.stringify(value).replace(CONTROLS, (run) => Array.from(run, escaped).join(''));
