// The message that every server carries, and how to recognise it again without parsing JSON.

export const CHANNEL = 'bench';

export type Address = { channel: string } | { recipient: string };

const MARK = '#~';
const [MARK_FIRST, MARK_SECOND] = Buffer.from(MARK);
const DIGITS = 8;
const ZERO = 0x30;
const TEXT =
  'The cold store on the north dock has been above its set point for ten minutes. ' +
  'Check the door seal and the compressor before the next load arrives.';

/** About 300 bytes of JSON, with `sequence` in the title. */
export function message(sequence: number, to: Address = { channel: CHANNEL }): string {
  const title = `Temperature alert ${MARK}${String(sequence).padStart(DIGITS, '0')}`;
  const rest = `"priority":"high","type":"warning","source":"sensor-17","tags":["cold"]`;
  return `${JSON.stringify(to).slice(0, -1)},"title":"${title}","message":"${TEXT}",${rest}}`;
}

/** The SQL for a text that carries `sequence` as a message's title does. */
export const numberedInSql = (sequence: string): string =>
  `'${MARK}' || lpad(${sequence}::text, ${DIGITS}, '0')`;

/** A server lays its frames out alike, so the mark is nearly always where it was last time. */
let lastOffset = 0;

function isMark(bytes: Buffer, at: number): boolean {
  return bytes[at] === MARK_FIRST && bytes[at + 1] === MARK_SECOND;
}

/** The sequence number in a frame's payload, or undefined if it carries no message. */
export function findSequence(bytes: Buffer, start: number, end: number): number | undefined {
  const last = end - MARK.length - DIGITS;
  let at = start + lastOffset;
  if (at > last || !isMark(bytes, at)) {
    at = start;
    while (at <= last && !isMark(bytes, at)) at++;
    if (at > last) return undefined;
    lastOffset = at - start;
  }
  let sequence = 0;
  for (let digit = at + MARK.length; digit < at + MARK.length + DIGITS; digit++) {
    sequence = sequence * 10 + (bytes[digit] ?? 0) - ZERO;
  }
  return sequence;
}
