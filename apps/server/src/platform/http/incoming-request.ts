import { IncomingMessage } from 'node:http';

/**
 * Node takes every request that offers an upgrade away from the routes. Java's HttpClient and
 * `curl --http2` offer HTTP/2 unasked, and expect a plain answer, so only a WebSocket counts here.
 */
export class IncomingRequest extends IncomingMessage {
  declare private offersUpgrade: boolean | null;

  get upgrade(): boolean {
    return this.offersUpgrade === true && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(offers: boolean | null) {
    this.offersUpgrade = offers;
  }
}
