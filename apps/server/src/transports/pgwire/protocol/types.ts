import { excerpt, PgError } from '../pg-error.js';
import { decodeText } from '../text.js';

/** A value is held as the text that Postgres would print for it. */
export type Value = string | null;

interface DataType {
  oid: number;
  size: number;
  /** Checks a client's text, and gives it as Postgres prints it. */
  read?: (text: string) => string;
  /** These two are left out where the binary format is the text's own bytes. */
  toBinary?: (text: string) => Buffer;
  fromBinary?: (bytes: Buffer) => string;
}

const POSTGRES_EPOCH_MS = Date.UTC(2000, 0, 1);

function notA(type: string, text: string): PgError {
  const message = `invalid input syntax for type ${type}: "${excerpt(text)}"`;
  return new PgError('invalid_text_representation', message);
}

function bigEndian(value: bigint, size: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(value);
  return bytes.subarray(8 - size);
}

function integer(oid: number, size: number, wrap = BigInt.asIntN.bind(BigInt)): DataType {
  return {
    oid,
    size,
    read(text) {
      if (!/^[+-]?\d{1,64}$/.test(text.trim())) throw notA('integer', text);
      const value = BigInt(text);
      if (wrap(size * 8, value) === value) return String(value);
      throw new PgError('numeric_value_out_of_range', `${value} is out of range for its type`);
    },
    toBinary: (text) => bigEndian(BigInt(text), size),
    fromBinary: (bytes) => String(wrap(size * 8, BigInt(`0x${bytes.toString('hex')}`))),
  };
}

const DEFINITIONS = {
  bool: {
    oid: 16,
    size: 1,
    read(text) {
      if (/^(t|true|y|yes|on|1)$/i.test(text.trim())) return 't';
      if (/^(f|false|n|no|off|0)$/i.test(text.trim())) return 'f';
      throw notA('boolean', text);
    },
    toBinary: (text) => Buffer.of(text === 't' ? 1 : 0),
    fromBinary: ([byte]) => (byte ? 't' : 'f'),
  },
  char: { oid: 18, size: 1 },
  name: { oid: 19, size: 64 },
  int8: integer(20, 8),
  int2: integer(21, 2),
  int4: integer(23, 4),
  text: { oid: 25, size: -1 },
  oid: integer(26, 4, BigInt.asUintN.bind(BigInt)),
  bpchar: { oid: 1042, size: -1 },
  varchar: { oid: 1043, size: -1 },
  timestamptz: {
    oid: 1184,
    size: 8,
    toBinary: (text) => bigEndian(BigInt(Date.parse(text) - POSTGRES_EPOCH_MS) * 1000n, 8),
  },
  void: { oid: 2278, size: 4 },
} satisfies Record<string, DataType>;

export type TypeName = keyof typeof DEFINITIONS;
export const TYPES: Record<TypeName, DataType> = DEFINITIONS;

export const TEXT_TYPES: TypeName[] = ['text', 'varchar', 'bpchar', 'name'];
/** The narrowest first. */
export const INTEGER_TYPES: TypeName[] = ['int2', 'int4', 'int8', 'oid'];
/** What a parameter may be. */
export const INPUT_TYPES: TypeName[] = [...TEXT_TYPES, ...INTEGER_TYPES, 'bool'];

export function readAs(type: TypeName, text: string): string {
  return TYPES[type].read?.(text) ?? text;
}

export function decodeValue(type: TypeName, bytes: Buffer, isBinary: boolean): string {
  const { size, fromBinary } = TYPES[type];
  if (!isBinary || !fromBinary) return readAs(type, decodeText(bytes));
  if (bytes.length === size) return fromBinary(bytes);
  throw new PgError('invalid_binary_representation', 'incorrect binary data format in a parameter');
}
