import type { Channel, ChannelSettings } from '#domain';
import type { Connection } from '../connection.js';
import { ChannelEntity } from '../entities.js';
import { roomForChannels, tooManyChannels } from './channel-limit.js';

/** Throws if the org has no room for it. */
export async function insertChannel(
  tx: Connection,
  org: string,
  name: string,
  maxChannels: number,
  { description = '', visibility = 'open' }: ChannelSettings = {},
): Promise<Channel> {
  if ((await roomForChannels(tx, org, maxChannels)) === 0) throw tooManyChannels(maxChannels);
  const createdAt = new Date().toISOString();
  const channel = { name, description, visibility, notificationCount: 0, createdAt };
  await tx.manager.insert(ChannelEntity, { org, ...channel });
  return channel;
}
