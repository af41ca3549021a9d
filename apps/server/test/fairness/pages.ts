import type { Api } from '#testing/api';

/** Follows `meta.next` from a path that has a query. */
export async function pagesOf(caller: Api, path: string) {
  const pages = [await caller.must('GET', path)];
  for (let next; (next = pages.at(-1)!.meta.next);)
    pages.push(await caller.must('GET', `${path}&before=${encodeURIComponent(next)}`));
  return pages.map(({ data }) => data);
}
