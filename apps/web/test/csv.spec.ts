import { expect, test } from '@playwright/test';
import { csvLine } from '../src/lib/csv';

test('no cell is a formula, whichever separator a spreadsheet splits on', () => {
  const texts = ['=1', ' +1', 'ok;=2+2;x', 'ok; "@A1', 'ok\t-1', 'ok\r\n=1', 'ok;\t＝1', 'a,=1'];
  const line = csvLine(texts);
  for (const piece of line.split(/[;\t\r\n]/)) expect(piece).not.toMatch(/^[\s"]*[=+\-@＝]/);
  expect(line).toContain(`"ok;'=2+2;x"`);
});

test('other text is only quoted', () => {
  expect(csvLine(['a;b - "c"\nd=1', ''])).toBe('"a;b - ""c""\nd=1",""\r\n');
});
