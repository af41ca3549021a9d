import type { IncomingHttpHeaders } from 'node:http';

/** What carries a STOMP session: a raw WebSocket, or any of the SockJS transports. */
export interface Link {
  readonly congested: boolean;
  /** Resolves when it may no longer be congested, or has closed. */
  drained(): Promise<void>;
  /** Each becomes one message. */
  send(messages: string[]): void;
  /** A stop waits for this, where the last frames need another request from the client. */
  close(code: number, reason: string): void | Promise<void>;
}

/** What a link tells its session. */
export interface LinkListener {
  /** `headers` are those of the request that brought the bytes. Resolves once they are handled. */
  receive(bytes: Buffer, headers: IncomingHttpHeaders): Promise<void>;
  /** What came could not even be unwrapped. */
  fail(error: unknown): void;
  closed(): void;
}

export type Accept = (link: Link) => LinkListener;
