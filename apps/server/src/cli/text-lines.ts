import { isUtf8 } from 'node:buffer';
import { stripVTControlCharacters } from 'node:util';
import { type Draft, RowcastError } from '#client';
import { DEFAULT_LIMITS } from '#domain';
import { firstBytes } from '../platform/first-bytes.js';
import { decodeLeniently } from './standard-input.js';

/** `part` counts the notifications of one line, from 0. */
type Send = (content: Pick<Draft, 'title' | 'message'>, part: number) => Promise<void>;

/** A hub that refuses this much is not refusing it for its size. */
const LEAST_LIMIT = 4;

/** Makes notifications of any line, and loses nothing of a long one. */
export class TextLines {
  /** The hub's own may be lower, which its refusals then show. */
  private readonly limits = {
    title: DEFAULT_LIMITS.maxTitleCharacters,
    message: DEFAULT_LIMITS.maxMessageBytes,
  };

  private hasGuessed = false;

  async publish(line: Buffer, send: Send): Promise<void> {
    if (!this.hasGuessed && !isUtf8(line)) {
      this.hasGuessed = true;
      console.error('rowcast: What is not UTF-8 is read as Windows-1252. iconv converts others.');
    }
    let rest = stripVTControlCharacters(decodeLeniently(line)).trim();
    for (let part = 0; rest !== '';) {
      const piece = firstBytes(rest, this.limits.message);
      try {
        if (piece.trim() !== '') await send(this.contentOf(piece), part);
        rest = rest.slice(piece.length);
        part++;
      } catch (error) {
        if (!this.lowerLimit(error)) throw error;
      }
    }
  }

  private contentOf(text: string): Pick<Draft, 'title' | 'message'> {
    const characters = Array.from(text);
    if (characters.length <= this.limits.title) return { title: text };
    return { title: `${characters.slice(0, this.limits.title - 1).join('')}…`, message: text };
  }

  private lowerLimit(error: unknown): boolean {
    const fields = error instanceof RowcastError ? error.fields : {};
    const field = (['title', 'message'] as const).find((name) => name in fields);
    if (!field || this.limits[field] < 2 * LEAST_LIMIT) return false;
    this.limits[field] >>= 1;
    return true;
  }
}
