'use client';

export { RowcastProvider, useConnection, useRowcast, useSubscription } from './context.js';
export { type ChannelFeed, useChannel } from './use-channel.js';
export type { InboxOptions } from '../inbox/list.js';
export { Inbox, type InboxProps } from './inbox.js';
export { useInbox, useUnreadCount } from './use-inbox.js';
