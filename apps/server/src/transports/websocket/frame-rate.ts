/** Counts the frames of one connection against MAX_FRAMES_PER_SECOND. */
export class FrameRate {
  private second = 0;
  private frames = 0;

  constructor(private readonly limit: number) {}

  get refusal(): string {
    return `At most ${this.limit} frames a second are allowed.`;
  }

  allowsAnother(): boolean {
    const now = Math.floor(performance.now() / 1000);
    this.frames = now === this.second ? this.frames + 1 : 1;
    this.second = now;
    return this.frames <= this.limit;
  }
}
