import { invalid } from '#domain';

const MISSED_BEATS_ALLOWED = 3;

/** STOMP's own heart-beats, at the slower of the pace that the client asks for and the hub's. */
export class HeartBeats {
  private readonly timers: NodeJS.Timeout[] = [];
  private missed = 0;

  constructor(private readonly hubMs: number) {}

  /** The `heart-beat` header of CONNECTED. */
  get offer(): string {
    return `${this.hubMs},${this.hubMs}`;
  }

  start(header: string | undefined, beat: () => void, onSilence: () => void): void {
    const [, sends, expects] = /^ *(\d{1,9}) *, *(\d{1,9}) *$/.exec(header ?? '0,0') ?? [];
    if (sends === undefined) throw invalid('heart-beat must be two numbers, such as 10000,10000.');
    this.every(Number(expects), beat);
    this.every(Number(sends), () => {
      if (++this.missed > MISSED_BEATS_ALLOWED) onSilence();
    });
  }

  heard(): void {
    this.missed = 0;
  }

  stop(): void {
    for (const timer of this.timers) clearInterval(timer);
  }

  private every(clientMs: number, act: () => void): void {
    if (clientMs > 0) this.timers.push(setInterval(act, Math.max(clientMs, this.hubMs)));
  }
}
