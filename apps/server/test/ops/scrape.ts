import type { Api } from '#testing/api';

/** Each series of /metrics, labels and all, with its value. */
export async function scrape(operator: Api): Promise<Record<string, number>> {
  const { body } = await operator.must('GET', '/metrics');
  const samples = [...(body as string).matchAll(/^(\w\S*) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, series, value]) => [series, Number(value)]));
}
