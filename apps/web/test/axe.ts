import { expect, type Page } from '@playwright/test';
import axe from 'axe-core';

export async function expectAccessible(page: Page, name: string) {
  await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const problems = await page.evaluate(async () => {
    const { violations } = await (window as any).axe.run({ resultTypes: ['violations'] });
    const serious = violations.filter(
      ({ impact }: any) => impact === 'serious' || impact === 'critical',
    );
    const tooWide = [...document.querySelectorAll('html, main > *')].filter(
      (it) => it.scrollWidth > it.clientWidth,
    );
    return [
      ...serious.flatMap(({ id, nodes }: any) =>
        nodes.map((node: any) => `${id}: ${node.html} ${node.failureSummary}`),
      ),
      ...tooWide.map((it) => `scrolls sideways: ${it.className}`),
    ];
  });
  expect.soft(problems, name).toEqual([]);
}
