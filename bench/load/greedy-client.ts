import { setMaxListeners } from 'node:events';
import { request as send } from 'node:http';
import { LOOPBACK } from '../host/ports.js';
import type { Request } from './http-client.js';
import { inFlight } from './in-flight.js';

/** Repeats requests without a pause, and throws the responses away unread. */
export class GreedyClient {
  private readonly leaving = new AbortController();
  private readonly lanes: Promise<void>;

  constructor(
    private readonly port: number,
    width: number,
    requests: Request[],
  ) {
    setMaxListeners(0, this.leaving.signal);
    const encoded = requests.map((it) => ({ ...it, bytes: Buffer.from(it.body ?? '') }));
    this.lanes = inFlight(
      width,
      () => !this.leaving.signal.aborted,
      (index) => this.exchange(encoded[index % encoded.length] as Request & { bytes: Buffer }),
    );
    // A failure is reported by `leave`.
    this.lanes.catch(() => undefined);
  }

  /** Abandons what is in flight. Throws if a request was refused for anything but load. */
  leave(): Promise<void> {
    this.leaving.abort();
    return this.lanes;
  }

  private exchange({ method, path, token, bytes }: Request & { bytes: Buffer }): Promise<void> {
    const { signal } = this.leaving;
    const headers = { authorization: `Bearer ${token}` };
    return new Promise((resolve, reject) => {
      send({ host: LOOPBACK, port: this.port, method, path, headers, signal }, (response) => {
        const { statusCode: status = 0 } = response;
        if (status < 300 || status === 429 || status === 503)
          response.resume().on('close', resolve);
        else reject(new Error(`${method} ${path.slice(0, 80)} got ${status}.`));
      })
        .on('error', (error) => (signal.aborted ? resolve() : reject(error)))
        .end(bytes);
    });
  }
}
