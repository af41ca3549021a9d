import { readFileSync } from 'node:fs';

/** The code blocks in this language under one heading of a page. */
export function blocksUnder(page: string, heading: string, language: string) {
  const text = readFileSync(new URL(`../../../../docs/${page}`, import.meta.url), 'utf8');
  const section = text.split(/^##+ /m).find((it) => it.startsWith(`${heading}\n`))!;
  return [...section.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
    ([, block]) => block,
  );
}
