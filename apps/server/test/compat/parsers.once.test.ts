import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RowcastError } from '#domain';
import { parseRecordFilter } from '../../src/transports/joystick/record-filter.js';
import { FrameReader, writeFrame } from '../../src/transports/stomp/frames.js';

const RUNS = { seed: 6, numRuns: 300 };

const textOf = (...awkward: string[]) =>
  fc.string({
    unit: fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'grapheme', maxLength: 1 })),
  });

describe('the STOMP frame reader', () => {
  const cuts = fc.array(fc.nat(400), { maxLength: 30 });

  /** The frames, then the refusal if there was one. */
  function read(bytes: Buffer, at: number[] = [], limit = 4096) {
    const reader = new FrameReader(limit);
    const edges = [0, ...at.toSorted((a, b) => a - b), bytes.length];
    const outcome: unknown[] = [];
    try {
      for (const [index, end] of edges.slice(1).entries()) {
        for (const { command, headers, body } of reader.read(bytes.subarray(edges[index], end))) {
          outcome.push({ command, headers: Object.fromEntries(headers), body: String(body) });
        }
      }
    } catch (error) {
      if (!(error instanceof RowcastError)) throw error;
      outcome.push(error.message);
    }
    return outcome;
  }

  test('gives back what was written, however it is split', () => {
    const text = textOf(':', '\n', '\r', '\\', '\\n', ' ', '\nid:1\n\n');
    const frame = fc.record({
      receipt: text,
      body: textOf('\0', '\n\n'),
      gap: fc.constantFrom('', '\n', '\r\n\n'),
    });
    fc.assert(
      fc.property(fc.array(frame, { maxLength: 4 }), cuts, (frames, at) => {
        const written = frames.map(
          ({ receipt, body, gap }) => gap + writeFrame('SEND', { receipt }, body),
        );
        expect(read(Buffer.from(written.join('')), at)).toEqual(
          frames.map(({ receipt, body }) => ({
            command: 'SEND',
            headers: { receipt, 'content-length': String(Buffer.byteLength(body)) },
            body,
          })),
        );
      }),
      RUNS,
    );
  });

  test('reads or refuses arbitrary bytes alike, however they are split', () => {
    const word = fc.constantFrom(
      'SEND\n',
      'CONNECT\n',
      '\n',
      '\r\n',
      '\0',
      'a:b\n',
      ':',
      '\\',
      'content-length:2\n',
    );
    const piece = fc.oneof(
      { weight: 6, arbitrary: word.map((it) => Buffer.from(it)) },
      fc.uint8Array({ maxLength: 8 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), cuts, (pieces, at) => {
        const bytes = Buffer.concat(pieces);
        expect(read(bytes, at, 48)).toEqual(read(bytes, [], 48));
      }),
      { ...RUNS, numRuns: 1000 },
    );
  });

  test('keeps the first of a repeated header, takes CRLF, and leaves CONNECT unescaped', () => {
    expect(read(Buffer.from('CONNECT\r\na:1\\c:\r\na:2\r\n\r\nhi\0'))).toEqual([
      { command: 'CONNECT', headers: { a: '1\\c:' }, body: 'hi' },
    ]);
  });
});

describe('the record filter', () => {
  test('gives back any quoted values, in either order and with either quote', () => {
    const value = textOf("'", '"', '\\', '&&', " && seen!~'x'").filter(Boolean);
    const style = [fc.constantFrom("'", '"'), fc.constantFrom('', ' '), fc.boolean()] as const;
    fc.assert(
      fc.property(value, value, ...style, (device, unseenBy, quote, gap, reversed) => {
        const quoted = (text: string) => quote + text.replace(/['"\\]/g, '\\$&') + quote;
        const terms = [
          ['device', '=', quoted(device)],
          ['seen', '!~', quoted(unseenBy)],
        ].map((it) => it.join(gap));
        const text = (reversed ? terms.reverse() : terms).join(`${gap}&&${gap}`);
        expect(parseRecordFilter(text)).toEqual({ device, unseenBy });
      }),
      RUNS,
    );
  });

  test('refuses whatever else stands before or after a term', () => {
    const junk = textOf('||', '&&', '(', "'", "title='a'", "&& device='b'").filter(
      (it) => it.trim() !== '',
    );
    fc.assert(
      fc.property(junk, (text) => {
        expect(() => parseRecordFilter(`device='a'${text}`)).toThrow(/supports only/);
        expect(() => parseRecordFilter(`${text}device='a'`)).toThrow(/supports only/);
      }),
      RUNS,
    );
  });
});
