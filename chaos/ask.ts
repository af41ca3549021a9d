import type { Stage } from './stage.js';
import { PATIENCE_MS } from './until.js';

interface Envelope<Data> {
  data: Data;
  meta: { next: string | null };
}

/** A request to the first replica that must succeed. */
export async function ask<Data>(
  stage: Stage,
  path: string,
  body?: object,
): Promise<Envelope<Data>> {
  const response = await fetch(`${stage.replicas[0]?.url}${path}`, {
    headers: stage.headers,
    signal: AbortSignal.timeout(PATIENCE_MS),
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
  });
  if (!response.ok) throw new Error(`${path} responded with ${response.status}`);
  return (await response.json()) as Envelope<Data>;
}
