import { fstatSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { type Draft, Rowcast } from '#client';
import { type Action, isRecord } from '#domain';
import { decodeJson, decodeText, sniff } from '../platform/input/decode.js';
import { printableJson } from '../platform/terminal.js';

export interface PublishOptions extends Pick<
  Draft,
  'priority' | 'type' | 'source' | 'transient' | 'key'
> {
  url: string;
  token: string;
  to?: string;
  tag?: string[];
  data?: string;
  link?: string;
  action?: string[];
  idempotencyKey?: string;
}

/** Each line's bytes, as soon as it is complete. */
async function* linesOf(input: NodeJS.ReadStream): AsyncGenerator<Buffer> {
  await new Promise((resolve) => input.once('readable', resolve).once('end', resolve));
  const start = input.read() as Buffer | null;
  if (!start) return;
  input.unshift(start);
  // UTF-16, as PowerShell writes it, cannot be cut at a newline byte.
  const isWide = (sniff(start) ?? 'utf-8') !== 'utf-8';
  const bytes = isWide
    ? Readable.from([Buffer.from(decodeText(await buffer(input), 'The input'))], {
        objectMode: false,
      })
    : input;
  const lines = createInterface({ input: bytes.setEncoding('latin1'), crlfDelay: Infinity });
  for await (const line of lines) yield Buffer.from(line, 'latin1');
}

function readLine(bytes: Buffer): Partial<Draft> | null {
  const text = decodeText(bytes, 'It').trim();
  // A log line may well start with a bracket; a JSON array should not pass for a title.
  if (!/^(\{|\[\s*(\{|$))/.test(text)) return text ? { title: text } : null;
  const value = /^[{[]$/.test(text) ? null : decodeJson(Buffer.from(text), 'It');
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
  const { to: recipient, tag: tags, priority, type, source, transient, key } = options;
  const [channel, title, message, ...rest] = recipient ? [undefined, ...words] : words;
  if (rest.length > 0)
    throw new Error('Too many arguments: put the title and the message in quotes.');
  const data =
    options.data === undefined
      ? undefined
      : (decodeJson(Buffer.from(options.data), '--data') as Draft['data']);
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
    ...links,
  };
}

export async function publish(words: string[], options: PublishOptions): Promise<void> {
  const { url, token, idempotencyKey: key } = options;
  const hub = new Rowcast({ url, token, timing: { publishAttempts: 4 } });
  const given = draftOf(words, options);
  const send = async (draft: Partial<Draft>, idempotencyKey?: string): Promise<void> => {
    const sent = await hub.publish(draft as Draft, { idempotencyKey });
    console.log(process.stdout.isTTY ? `Published ${sent.id}` : printableJson(sent));
  };

  if (given.title !== undefined) return send(given, key);
  // A terminal, or the null device that cron gives: nothing was piped in.
  if (fstatSync(0).isCharacterDevice())
    throw new Error('Give a title, or pipe in one notification a line.');
  let number = 0;
  for await (const line of linesOf(process.stdin)) {
    number++;
    try {
      const own = readLine(line);
      if (!own) continue;
      const addressed = (own.channel ?? own.recipient) && {
        channel: undefined,
        recipient: undefined,
      };
      await send({ ...given, ...addressed, ...own }, key && `${key}-${number}`);
    } catch (cause) {
      throw new Error(`Stopped at line ${number}. ${(cause as Error).message}`, { cause });
    }
  }
}
