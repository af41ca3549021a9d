/**
 * Tells a read to end. It stands in for an AbortSignal, which in Node 20 only a full garbage
 * collection frees: each would keep its read's rows alive until then.
 */
export class Stop {
  isRequested = false;
  onRequest: (() => void) | undefined;

  request(): void {
    if (this.isRequested) return;
    this.isRequested = true;
    this.onRequest?.();
  }

  throwIfRequested(): void {
    if (this.isRequested) throw new Error('The read was stopped.');
  }
}
