import { expect } from 'vitest';
import { Api } from '#testing/api';
import { changedValues } from './differences.js';
import type { Release } from './releases.js';

/** A hub on a release's data, beside the record of what the release served from it. */
export class Served {
  constructor(
    private readonly release: Release,
    private readonly url: string,
    private readonly record = release.record(),
  ) {}

  as(caller: string) {
    return new Api(this.url, this.record.tokens[caller]);
  }

  private expectSame(recorded: unknown, served: unknown, at: string) {
    expect.soft(this.release.uncorrected(changedValues(recorded, served, at))).toEqual([]);
  }

  /** Call it first: signing in adds to the audit log, and a replay to the delivery counts. */
  async expectResponses() {
    for (const { caller, path, ...recorded } of this.record.responses) {
      // Cursors and ids differ between the engines' records, and a difference's name must not.
      const at = `${caller} GET ${path.replace(/[\da-f-]{36}|(?<=before=).*/g, '…')}`;
      this.expectSame(recorded, await this.as(caller).get(path), at);
    }
  }

  async expectRepeats() {
    for (const { caller, path, key, body, response } of this.record.repeats) {
      const served = await this.as(caller).post(path, body, { 'idempotency-key': key });
      expect(served.meta.replayed).toBe(true);
      this.expectSame(response, served, `${caller} POST ${path}`);
    }
  }

  /** Call it before anything is published. */
  async expectReplays() {
    for (const { caller, since, frames } of this.record.replays) {
      const socket = await this.as(caller).socket();
      socket.send({ type: 'subscribe_all', since });
      await socket.next(({ type, cursor }) => type === 'reset' || cursor === frames.at(-1).cursor);
      await socket.close();
      const pushed = socket.frames.filter(
        ({ type }) => !['connected', 'subscribed', 'position'].includes(type),
      );
      this.expectSame(frames, pushed, `${caller} replay`);
    }
  }

  async expectWhole() {
    await this.expectResponses();
    await this.expectRepeats();
    await this.expectReplays();
  }
}
