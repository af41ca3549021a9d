export interface Timing {
  /** The longest wait before the first retry. It doubles with each failure. */
  minDelayMs: number;
  maxDelayMs: number;
  /** How long a socket must stay up before its earlier failures are forgotten. */
  stableAfterMs: number;
  /** The silence after which the hub is pinged, and then the wait for any reply. */
  heartbeatMs: number;
  requestTimeoutMs: number;
  /** How long the token callback may take before it is called again. */
  tokenTimeoutMs: number;
  publishAttempts: number;
  /** An inbox that must ask the hub again, as many others may, waits up to this long. */
  reloadSpreadMs: number;
}

export const DEFAULT_TIMING: Timing = {
  minDelayMs: 500,
  maxDelayMs: 15_000,
  stableAfterMs: 10_000,
  heartbeatMs: 10_000,
  requestTimeoutMs: 30_000,
  tokenTimeoutMs: 10_000,
  publishAttempts: 6,
  reloadSpreadMs: 2000,
};

export type Timer = ReturnType<typeof setTimeout>;

/** Half of the delay is fixed, so that it always grows; half is random, so that clients spread. */
export function backoff(failures: number, { minDelayMs, maxDelayMs }: Timing): number {
  const ceiling = Math.min(maxDelayMs, minDelayMs * 2 ** failures);
  return (ceiling * (1 + Math.random())) / 2;
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
