import { fitsBytes, fitsCharacters } from '#domain';
import { firstBytes } from '../../../platform/first-bytes.js';

const CUT = '…';

/** As every engine can store it: NUL and half a surrogate pair become the replacement character. */
export const storable = (text: string): string => text.toWellFormed().replaceAll('\0', '\ufffd');

export function cutToCharacters(text: string, max: number): string {
  if (fitsCharacters(text, max)) return text;
  const characters = Array.from(text.slice(0, max * 2));
  return characters.slice(0, max - 1).join('') + CUT;
}

export function cutToBytes(text: string, max: number): string {
  if (fitsBytes(text, max)) return text;
  const room = max - Buffer.byteLength(CUT);
  return room < 0 ? '' : firstBytes(text, room) + CUT;
}
