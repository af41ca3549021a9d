import { HOUR_MS } from '#domain';

/** How far the clocks of replicas may differ. A row that is dated further ahead is dated wrongly. */
export const CLOCK_SKEW_MS = 60_000;

/** A step of the clock that has stood for this long was a correction. */
const PROBATION_MS = HOUR_MS;

const wallOffset = (): number => Date.now() - performance.now();

/** The time to delete by. It follows a step forward only once that has lasted: nothing can be undeleted. */
export class CautiousClock {
  private trustedOffset = wallOffset();
  private steppedAt: number | null = null;

  now(): number {
    const [elapsed, offset] = [performance.now(), wallOffset()];
    const hasStepped = Math.abs(offset - this.trustedOffset) > CLOCK_SKEW_MS;
    if (!hasStepped || elapsed - (this.steppedAt ??= elapsed) >= PROBATION_MS) {
      this.trustedOffset = offset;
      this.steppedAt = null;
    }
    return Math.floor(elapsed + Math.min(offset, this.trustedOffset));
  }
}
