export type { Notification } from '../../domain/src/index.js';
export { Listen, type ListenOptions } from './listen.decorator.js';
export type { RowcastMessage } from './message.js';
export type { RowcastAsyncOptions, RowcastOptions } from './options.js';
export { RowcastModule } from './rowcast.module.js';
export { type RowcastDraft, RowcastService } from './rowcast.service.js';
