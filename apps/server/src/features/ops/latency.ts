import type { TrafficSample } from '#domain';

type Histogram = TrafficSample['latencies'];

/** Buckets grow by a tenth, so a percentile is at most that much too high. Replicas' buckets add up. */
const GROWTH = 1.1;

export function observe(histogram: Histogram, ms: number): void {
  const bucket = Math.ceil(Math.log(Math.max(1, ms)) / Math.log(GROWTH));
  histogram[bucket] = (histogram[bucket] ?? 0) + 1;
}

export function addTo(histogram: Histogram, other: Histogram): void {
  for (const [bucket, count] of Object.entries(other)) {
    histogram[+bucket] = (histogram[+bucket] ?? 0) + count;
  }
}

/** In whole milliseconds, which is all that the feed's clock tells. Null if nothing was observed. */
export function percentile(histogram: Histogram, share: number): number | null {
  // Integer keys are listed in rising order.
  const buckets = Object.entries(histogram);
  let remaining = share * buckets.reduce((sum, [, count]) => sum + count, 0);
  for (const [bucket, count] of buckets) {
    if ((remaining -= count) <= 0) return Math.floor(GROWTH ** +bucket);
  }
  return null;
}
