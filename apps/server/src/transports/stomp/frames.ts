// STOMP 1.2 frames: https://stomp.github.io/stomp-specification-1.2.html
import { isUtf8 } from 'node:buffer';
import { invalid, RowcastError } from '#domain';

export interface StompFrame {
  command: string;
  headers: Map<string, string>;
  body: Buffer;
}

const NUL = 0;
const LF = 10;

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\r': '\\r', '\n': '\\n', ':': '\\c' };
const UNESCAPES = new Map(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));

/** The opening frames have no escapes, for the sake of STOMP 1.0. */
const isLiteral = (command: string): boolean => ['CONNECT', 'STOMP', 'CONNECTED'].includes(command);

/** NUL has no escape, and would end the frame. */
const escape = (text: string): string =>
  text.replace(/[\\\r\n:]/g, (it) => ESCAPES[it] ?? it).replaceAll('\0', '\ufffd');

function unescape(text: string): string {
  return text.replace(/\\.?/gs, (escaped) => {
    const plain = UNESCAPES.get(escaped);
    if (plain === undefined) throw invalid('A header has an escape that STOMP does not define.');
    return plain;
  });
}

export function writeFrame(
  command: string,
  headers: Record<string, string | undefined>,
  body?: string,
): string {
  let frame = `${command}\n`;
  for (const [name, value] of Object.entries(headers)) {
    if (value !== undefined) frame += `${name}:${isLiteral(command) ? value : escape(value)}\n`;
  }
  if (body !== undefined) frame += `content-length:${Buffer.byteLength(body)}\n`;
  return `${frame}\n${body ?? ''}\0`;
}

/** Reads frames however their bytes are split. No refusal quotes them: they may hold a token. */
export class FrameReader {
  private command: string | null = null;
  private headers = new Map<string, string>();
  private isInBody = false;
  private declaredLength: number | null = null;

  /** The line or body that has begun. */
  private pieces: Buffer[] = [];
  private pieceBytes = 0;
  private frameBytes = 0;

  constructor(private readonly maxFrameBytes: number) {}

  /** After it has thrown, the stream cannot be read on. */
  *read(chunk: Buffer): Generator<StompFrame> {
    for (let start = 0; start < chunk.length;) {
      const end = this.isInBody
        ? chunk.indexOf(NUL, start + Math.max(0, (this.declaredLength ?? 0) - this.pieceBytes))
        : chunk.indexOf(LF, start);
      this.keep(chunk.subarray(start, end === -1 ? undefined : end));
      if (end === -1) return;
      start = end + 1;
      const whole = Buffer.concat(this.pieces);
      this.pieces = [];
      this.pieceBytes = 0;
      if (this.isInBody) yield this.finish(whole);
      else this.readLine(whole);
    }
  }

  private keep(piece: Buffer): void {
    // Of a NUL and the limit, the one that comes first is reported, wherever the bytes were split.
    const allowed = piece.subarray(0, this.maxFrameBytes - this.frameBytes);
    if (!this.isInBody && allowed.includes(NUL)) {
      throw invalid('A frame needs a command, its headers and a blank line before the NUL.');
    }
    if (allowed.length < piece.length) {
      throw new RowcastError('too_large', `A frame must be at most ${this.maxFrameBytes} bytes.`);
    }
    this.pieces.push(piece);
    this.pieceBytes += piece.length;
    this.frameBytes += piece.length;
  }

  private readLine(bytes: Buffer): void {
    if (!isUtf8(bytes)) throw invalid('A header is not valid UTF-8.');
    const line = bytes.toString().replace(/\r$/, '');
    if (this.command !== null) {
      if (line === '') this.beginBody();
      else this.readHeader(line, isLiteral(this.command));
    } else if (line === '') {
      // A heart-beat.
      this.frameBytes = 0;
    } else {
      this.command = line;
    }
  }

  private readHeader(line: string, literal: boolean): void {
    const colon = line.indexOf(':');
    if (colon < 1) throw invalid('A header needs a name, a colon and a value.');
    const decode = literal ? String : unescape;
    const name = decode(line.slice(0, colon));
    if (!this.headers.has(name)) this.headers.set(name, decode(line.slice(colon + 1)));
  }

  private beginBody(): void {
    const length = this.headers.get('content-length');
    if (length !== undefined && !/^\d{1,9}$/.test(length)) {
      throw invalid('content-length must be a whole number.');
    }
    this.declaredLength = length === undefined ? null : Number(length);
    this.isInBody = true;
  }

  private finish(body: Buffer): StompFrame {
    if (body.length !== (this.declaredLength ?? body.length)) {
      throw invalid('The body is longer than content-length, which counts bytes of UTF-8.');
    }
    const frame = { command: this.command ?? '', headers: this.headers, body };
    this.command = null;
    this.headers = new Map();
    this.isInBody = false;
    this.frameBytes = 0;
    return frame;
  }
}
