import type { INestApplicationContext } from '@nestjs/common';
import { WsAdapter } from '@nestjs/platform-ws';
import type { MessageMappingProperties } from '@nestjs/websockets';
import type { WebSocket } from 'ws';
import { invalid, isRecord } from '#domain';
import { decodeJson } from '../../platform/input/decode.js';
import type { Settings } from '../../platform/settings/settings.js';
import { FrameRate } from './frame-rate.js';
import { CLOSE } from './wire.js';

/** The handler for this gets the error of a frame that no other handler can take. */
export const BAD_FRAME = { unmatched: true };

const MAX_WAITING_FRAMES = 64;

function dispatch(bytes: Buffer, handlers: MessageMappingProperties[]): unknown {
  const handlerOf = (type: unknown): MessageMappingProperties | undefined =>
    handlers.find(({ message }) => message === type);
  let frame: unknown;
  try {
    frame = decodeJson(bytes, 'The frame');
  } catch (error) {
    return handlerOf(BAD_FRAME)?.callback({ error });
  }
  const { type, ref } = isRecord(frame) ? frame : { type: undefined, ref: undefined };
  const handler = handlerOf(type);
  if (handler) return handler.callback(frame);
  const types = handlers.flatMap(({ message }) => (typeof message === 'string' ? message : []));
  const error = invalid(
    `A frame must be a JSON object whose "type" is one of: ${types.join(', ')}.`,
  );
  return handlerOf(BAD_FRAME)?.callback({ error, ref });
}

/**
 * Hands each `{type, …}` frame to its gateway handler, one at a time and in order. The stock
 * adapter runs them side by side, drops bad ones without a reply, and holds a pipeline for each socket.
 */
export class FrameAdapter extends WsAdapter {
  constructor(
    app: INestApplicationContext,
    private readonly settings: Settings,
  ) {
    super(app, {
      maxPayload: settings.maxFrameBytes,
      gracefulShutdown: true,
      gracePeriod: 2000,
    });
  }

  override bindMessageHandlers(client: WebSocket, handlers: MessageMappingProperties[]): void {
    const rate = new FrameRate(this.settings.maxFramesPerSecond);
    let turn: Promise<unknown> = Promise.resolve();
    let waiting = 0;

    const handled = (): void => {
      if (--waiting === 0 && client.isPaused) client.resume();
    };
    client.on('message', (bytes: Buffer) => {
      if (!rate.allowsAnother()) client.close(CLOSE.rateLimited, rate.refusal);
      if (client.readyState !== client.OPEN) return;
      if (++waiting > MAX_WAITING_FRAMES) client.pause();
      turn = turn.then(() => dispatch(bytes, handlers)).then(handled, handled);
    });
  }

  /** A client's protocol error gets its close code, and is no fault of the hub's to log. */
  override bindErrorHandler<Server>(server: Server & NodeJS.EventEmitter): Server {
    return server.on('connection', (client: WebSocket) => client.on('error', ignore));
  }
}

const ignore = (): void => undefined;
