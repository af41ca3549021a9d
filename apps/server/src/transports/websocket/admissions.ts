const PER_QUIET_TURN = 16;
const BUSY_TURNS_PER_ADMISSION = 16;

/**
 * Holds back the work on new connections while more keep arriving. Node accepts one connection in
 * each turn of the event loop, so when thousands return at once, long turns would leave a health
 * probe waiting behind all of them.
 */
export class Admissions {
  private readonly waiting: (() => void)[] = [];
  private hasNewArrival = false;
  private busyTurns = 0;

  wait(): Promise<void> {
    this.hasNewArrival = true;
    return new Promise((resolve) => {
      if (this.waiting.push(resolve) === 1) setImmediate(() => this.admit());
    });
  }

  private admit(): void {
    const whileBusy = (): number => (++this.busyTurns % BUSY_TURNS_PER_ADMISSION === 0 ? 1 : 0);
    const count = this.hasNewArrival ? whileBusy() : PER_QUIET_TURN;
    this.hasNewArrival = false;
    for (const resolve of this.waiting.splice(0, count)) resolve();
    if (this.waiting.length > 0) setImmediate(() => this.admit());
  }
}
