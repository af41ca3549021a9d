import type { Outcome } from '#domain';
import type { Clock } from '../clock.js';

const LEAST_WAIT_MS = 100;

/** People share a lane. This keeps one mailbox or browser that hangs from taking all of its sends. */
export class ReceiverLimit {
  private readonly underWay = new Map<string, Set<{ startedAt: number }>>();

  constructor(
    private readonly most: number,
    private readonly clock: Clock,
  ) {}

  async run(receiver: string, send: () => Promise<Outcome>): Promise<Outcome> {
    const now = this.clock.now();
    const sends = this.underWay.get(receiver) ?? new Set();
    const [oldest] = sends;
    if (oldest && sends.size >= this.most) {
      // The longer it hangs, the less often its other rows are looked at.
      return { is: 'postponed', until: now + Math.max(LEAST_WAIT_MS, now - oldest.startedAt) };
    }
    const own = { startedAt: now };
    this.underWay.set(receiver, sends.add(own));
    try {
      return await send();
    } finally {
      sends.delete(own);
      if (sends.size === 0) this.underWay.delete(receiver);
    }
  }
}
