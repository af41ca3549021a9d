export { ChangeFeed, type FeedBatch } from './feed/change-feed.js';
export type { ListenerKey } from './feed/listener-cursors.js';
export type { Lease } from './leases.js';
export { DatabaseMonitor } from './monitor.js';
export { SearchIndexer } from './notifications/search-indexer.js';
export { Retention } from './retention.js';
export { copyHubToPostgres, type CopyProgress } from './postgres/copy/copy-hub.js';
export { backUp, restore } from './sqlite/backup.js';
export { Storage } from './storage.js';
