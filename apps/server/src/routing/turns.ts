/** Lets a few waiters go on in each turn of the event loop, so that a crowd cannot stall it. */
export class Turns {
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly perTurn: number) {}

  take(): Promise<void> {
    return new Promise((resolve) => {
      if (this.waiting.push(resolve) === 1) setImmediate(() => this.release());
    });
  }

  private release(): void {
    for (const resolve of this.waiting.splice(0, this.perTurn)) resolve();
    if (this.waiting.length > 0) setImmediate(() => this.release());
  }
}
