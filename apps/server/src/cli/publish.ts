import { randomUUID } from 'node:crypto';
import { fstatSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Draft, Rowcast, RowcastError } from '#client';
import { type Action, isRecord, jsonProblem } from '#domain';
import { decodeJson, decodeText } from '../platform/input/decode.js';
import { printableJson } from '../platform/terminal.js';
import { inputLines, isPiped, wholeInput } from './standard-input.js';
import { TextLines } from './text-lines.js';

/** How long a line waits for the hub, unless --text makes it wait for good. */
const LINE_PATIENCE_MS = 30_000;
const RETRY_AFTER_MS = 1000;

const NOT_READ =
  'rowcast: Standard input is not read. Give - as the message to send it, or add </dev/null.';

export interface PublishOptions extends Pick<
  Draft,
  'priority' | 'type' | 'source' | 'transient' | 'key' | 'sendAt'
> {
  url: string;
  token: string;
  to?: string;
  tag?: string[];
  data?: string;
  link?: string;
  action?: string[];
  idempotencyKey?: string;
  text?: boolean;
}

type Send = (draft: Partial<Draft>, idempotencyKey?: string) => Promise<void>;

/** The hub could not refuse a number that does not survive parsing: it would be sent as null. */
function readJson(text: string, what: string): unknown {
  const value = decodeJson(Buffer.from(text), what);
  const problem = jsonProblem(value, Infinity);
  if (problem) throw new Error(`${what} ${problem}.`);
  return value;
}

function readLine(bytes: Buffer): Partial<Draft> | null {
  const text = decodeText(bytes, 'It').trim();
  // A log line may well start with a bracket; a JSON array should not pass for a title.
  if (!/^(\{|\[\s*(\{|$))/.test(text)) return text ? { title: text } : null;
  const value = /^[{[]$/.test(text) ? null : readJson(text, 'It');
  if (!isRecord(value)) throw new Error('Write one JSON object on each line, as `jq -c` does.');
  return value;
}

function actionOf(text: string): Action {
  const [, label, url] = /^(.+?)=\s*((?:https?:|\/).*)$/is.exec(text) ?? [];
  if (label && url) return { label, url };
  throw new Error(
    'Write an action as label=url, such as --action "Track it=https://example.com/7".',
  );
}

function draftOf(words: string[], options: PublishOptions): Partial<Draft> {
  const { to: recipient, tag: tags, priority, type, source, transient, key, sendAt } = options;
  const [channel, title, message, ...rest] = recipient ? [undefined, ...words] : words;
  if (rest.length > 0)
    throw new Error('Too many arguments: put the title and the message in quotes.');
  const data =
    options.data === undefined ? undefined : (readJson(options.data, '--data') as Draft['data']);
  const links = { url: options.link, actions: options.action?.map(actionOf) };
  return {
    channel,
    recipient,
    title,
    message,
    priority,
    type,
    source,
    tags,
    data,
    transient,
    key,
    sendAt,
    ...links,
  };
}

/** Sends again while the hub is away. The key keeps a lost response from publishing twice. */
const patiently =
  (send: Send, patienceMs: number): Send =>
  async (draft, key = randomUUID()) => {
    const deadline = performance.now() + patienceMs;
    for (let isFirst = true; ; isFirst = false) {
      try {
        await send(draft, key);
        return;
      } catch (error) {
        const mayPass = error instanceof RowcastError && error.retryable;
        if (!mayPass || performance.now() > deadline) throw error;
        if (isFirst) console.error(`rowcast: ${error.message} Waiting for it.`);
        await sleep(error.retryAfterMs ?? RETRY_AFTER_MS);
      }
    }
  };

async function publishLines(
  given: Partial<Draft>,
  send: Send,
  { text, idempotencyKey: key }: PublishOptions,
): Promise<void> {
  const textLines = text ? new TextLines() : null;
  let number = 0;
  const sendOwn = (own: Partial<Draft>, part = 0): Promise<void> => {
    const addressed = (own.channel ?? own.recipient) && {
      channel: undefined,
      recipient: undefined,
    };
    const place = part === 0 ? number : `${number}.${part}`;
    return send({ ...given, ...addressed, ...own }, key && `${key}-${place}`);
  };
  for await (const line of inputLines(textLines !== null)) {
    number++;
    try {
      const own = textLines ? null : readLine(line);
      await (own ? sendOwn(own) : textLines?.publish(line, sendOwn));
    } catch (cause) {
      const isAboutTheLine = !(cause instanceof RowcastError) || 'title' in cause.fields;
      const hint = isAboutTheLine && !text ? ' With --text, any line is sent as text.' : '';
      throw new Error(`Stopped at line ${number}. ${(cause as Error).message}${hint}`, { cause });
    }
  }
}

export async function publish(words: string[], options: PublishOptions): Promise<void> {
  const { url, token, text } = options;
  const given = draftOf(words, options);
  const publishAttempts = given.title === undefined ? 1 : 4;
  const hub = new Rowcast({ url, token, timing: { publishAttempts } });
  const send: Send = async (draft, idempotencyKey) => {
    const sent = await hub.publish(draft as Draft, { idempotencyKey });
    console.log(
      process.stdout.isTTY
        ? `${sent.sendAt ? 'Scheduled' : 'Published'} ${sent.id}`
        : printableJson(sent),
    );
  };

  if (given.title === undefined) {
    // A terminal, or the null device that cron gives: nothing was piped in.
    if (fstatSync(0).isCharacterDevice())
      throw new Error('Give a title, or pipe in one notification a line.');
    return publishLines(given, patiently(send, text ? Infinity : LINE_PATIENCE_MS), options);
  }
  if (text) throw new Error('--text makes a title of each line, so it takes none as an argument.');
  if (given.message === '-') {
    given.message = decodeText(await wholeInput(), 'The input').trimEnd();
  } else if (isPiped()) {
    // It may be a loop's input, or a pipe that never ends.
    console.error(NOT_READ);
  }
  return send(given, options.idempotencyKey);
}
