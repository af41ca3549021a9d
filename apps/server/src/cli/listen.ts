import { ALL, type EventFrame, INBOX, type Notification, type NotifyFrame, Rowcast } from '#client';
import { printable, printableJson } from '../platform/terminal.js';

export interface ListenOptions {
  url: string;
  token: string;
  inbox?: boolean;
  since?: string;
  count?: number;
  json?: boolean;
}

type Frame =
  { type: 'notification'; data: Notification; cursor: string } | EventFrame | NotifyFrame;

function describe(frame: Frame): string {
  if (frame.type === 'notify') return `#${frame.channel}  ${frame.payload}`;
  if (frame.type === 'event') return `${frame.kind}  ${frame.id}`;
  const { channel, priority, title, message } = frame.data;
  return `${channel ? `#${channel}` : '@you'}  [${priority}] ${title}${message && `: ${message}`}`;
}

/** Anyone who may publish wrote this text, so it must not reach the terminal as control codes. */
function forPeople(frame: Frame): string {
  const at = frame.type === 'notification' ? new Date(frame.data.createdAt) : new Date();
  return `${at.toTimeString().slice(0, 8)}  ${printable(describe(frame))}`;
}

/** Rows go to standard output, and news of the connection to standard error. */
export async function listen(channels: string[], options: ListenOptions): Promise<void> {
  const { url, token, since } = options;
  const hub = new Rowcast({ url, token });
  const named = options.inbox ? [...channels, INBOX] : channels;
  const format = options.json || !process.stdout.isTTY ? printableJson : forPeople;
  let left = options.count ?? Infinity;
  let interrupted = false;

  hub.onState(({ status, error }) => {
    if (status === 'reconnecting' && !interrupted)
      console.error(`${error?.message ?? ''} Reconnecting.`);
    if (status === 'connected' && interrupted) console.error('Reconnected.');
    interrupted = status === 'reconnecting';
  });
  await new Promise<void>((resolve, reject) => {
    const print = (frame: Frame): void => {
      if (left <= 0) return;
      process.stdout.write(`${format(frame)}\n`);
      if (--left === 0) resolve();
    };
    // A reader such as `head` closes the pipe once it has had enough.
    process.stdout.on('error', () => resolve());
    hub.subscribe(named.length > 0 ? named : ALL, {
      since,
      onReady: () => console.error(`Listening to ${named.join(', ') || 'everything'}.`),
      onNotification: (data, cursor) => print({ type: 'notification', data, cursor }),
      onEvent: print,
      onNotify: print,
      onReset: ({ reason }) =>
        console.error(`The cursor is ${reason}, so rows may be missing. Going on from now.`),
      onError: reject,
    });
  }).finally(() => hub.close());
}
