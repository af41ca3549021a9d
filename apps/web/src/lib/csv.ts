/**
 * Where a spreadsheet would see a formula begin. One that splits on semicolons or tabs does not take
 * our quotes for quotes, so for it a cell also begins after each of those, and after a line break.
 */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=(?:[^\S\t\r\n]|")*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g;

/** An apostrophe keeps it from being run. */
const cell = (text: string): string =>
  `"${text.replace(FORMULA_START, "'").replaceAll('"', '""')}"`;

export const csvLine = (cells: string[]): string => `${cells.map(cell).join(',')}\r\n`;
