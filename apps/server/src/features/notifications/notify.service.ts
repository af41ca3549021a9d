import { Injectable } from '@nestjs/common';
import {
  type FeedEntry,
  fitsBytes,
  invalidField,
  NOTIFY_PAYLOAD_BYTES,
  type Principal,
  readChannel,
  type Receipt,
  requireClearance,
  textProblem,
} from '#domain';
import { ChannelAccess } from '../../routing/channel-access.js';
import { type Published, Publisher } from './publisher.js';

export interface BareNotify {
  channel: string;
  payload: string;
  /** Carried to listeners, so that one can tell who sent it. */
  origin?: number;
}

/** Bare notifies: replayable text on a channel, in no history or inbox. */
@Injectable()
export class NotifyService {
  constructor(
    private readonly access: ChannelAccess,
    private readonly publisher: Publisher,
  ) {}

  /** Throws what `send` would for this one, without sending it. */
  async prepare(
    sender: Principal,
    { channel: written, payload, origin }: BareNotify,
  ): Promise<FeedEntry> {
    requireClearance(sender, 'member');
    const channel = readChannel(written);
    const badPayload = fitsBytes(payload, NOTIFY_PAYLOAD_BYTES - 1)
      ? textProblem(payload)
      : `must be shorter than ${NOTIFY_PAYLOAD_BYTES} bytes`;
    if (badPayload) throw invalidField('payload', badPayload);
    await this.access.requireWritable(sender, channel);
    return { org: sender.org, kind: 'notify', channel, payload, origin };
  }

  /** A repeat of the key gives the first result. Keys are apart from those of notifications. */
  async sendOne(
    sender: Principal,
    notify: BareNotify,
    key?: string,
  ): Promise<Published & Pick<Receipt, 'channel'>> {
    // No header holds a line break.
    return this.publisher.commit(
      sender,
      [await this.prepare(sender, notify)],
      key && `notify\n${key}`,
    );
  }

  /** Commits them in order, all or none, and gives the cursor of the last. */
  async send(sender: Principal, notifies: BareNotify[]): Promise<string> {
    const entries: FeedEntry[] = [];
    for (const notify of notifies) entries.push(await this.prepare(sender, notify));
    return (await this.publisher.commit(sender, entries)).cursor;
  }
}
