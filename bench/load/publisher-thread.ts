import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { Audience } from './audience.js';
import { type Endpoint, Publisher } from './publisher.js';

type Order = ['saturate' | 'wake', width: number, seconds: number];
type Totals = Pick<Publisher, 'published' | 'throttled'>;

/**
 * A Publisher on a thread of its own. On the subscribers' thread, each response would wait behind
 * the reads of a thousand sockets, and a fast server would be left idle.
 */
export class PublisherThread {
  throttled = 0;
  private published = 0;
  readonly worker: Worker;

  constructor(
    endpoint: Endpoint,
    readonly audience: Audience,
  ) {
    this.worker = new Worker(new URL(import.meta.url), { workerData: endpoint });
  }

  saturate(width: number, seconds: number): Promise<void> {
    return this.run(['saturate', width, seconds]);
  }

  wake(width: number): Promise<void> {
    return this.run(['wake', width, 0]);
  }

  private async run(order: Order): Promise<void> {
    this.worker.postMessage(order);
    const [totals] = (await once(this.worker, 'message')) as [Totals];
    this.throttled = totals.throttled;
    while (this.published < totals.published) this.audience.expect(this.published++);
    await this.audience.verify();
  }
}

if (!isMainThread) {
  const publisher = new Publisher(workerData as Endpoint, new Audience());
  // A failure ends the thread, which the other side hears as an error.
  parentPort?.on('message', ([method, width, seconds]: Order) => {
    void publisher[method](width, seconds).then(() => {
      const { published, throttled } = publisher;
      parentPort?.postMessage({ published, throttled } satisfies Totals);
    });
  });
}
