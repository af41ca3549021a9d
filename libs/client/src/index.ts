export type { TokenSource } from './credentials.js';
export { RowcastError } from './error.js';
export type { EventFrame, NotifyFrame, ResetFrame } from './frames.js';
export type { InboxList, InboxOptions, InboxPage } from './inbox/list.js';
export type { InboxStore } from './inbox/store.js';
export type { ConnectionState } from './state.js';
export type * from './model.js';
// eslint-disable-next-line @typescript-eslint/no-deprecated -- released programs import it
export type { Answer, Input, RouteResponse } from './routes.js';
export { type PublishOptions, Rowcast, type RowcastOptions } from './rowcast.js';
export { ALL, INBOX } from './stream.js';
export type { SubscribeOptions, Subscription } from './subscriptions.js';
export type { Timing } from './timing.js';
