import { batch } from './batch.js';
import { channels } from './channels.js';
import { fairness } from './fairness.js';
import { history } from './history.js';
import { idle } from './idle.js';
import { inboxes } from './inboxes.js';
import { fanOutLatency, latency } from './latency.js';
import { people } from './people.js';
import { reconnect } from './reconnect.js';
import { replay } from './replay.js';
import { compactFanOut, direct, fanOut, idempotent, ingest } from './throughput.js';
import { watch, watchSlowFlush } from './watch.js';
import { webhooks } from './webhooks.js';
import type { Workload } from './workload.js';

export const WORKLOADS: Workload[] = [
  fanOut,
  compactFanOut,
  ingest,
  idempotent,
  batch,
  latency,
  fanOutLatency,
  direct,
  channels,
  inboxes,
  idle,
  replay,
  history,
  fairness,
  reconnect,
  watch,
  watchSlowFlush,
  webhooks,
  people,
];
