import { Writer } from 'pg-protocol/dist/buffer-writer.js';
import { SQLSTATE, type Condition } from '../pg-error.js';
import { type TypeName, TYPES, type Value } from './types.js';

export interface Column {
  name: string;
  type: TypeName;
  binary?: boolean;
}

export type Row = Value[];
export type Severity = 'NOTICE' | 'WARNING' | 'ERROR' | 'FATAL';

function message(type: string, fill?: (writer: Writer) => unknown): Buffer {
  const writer = new Writer(64);
  fill?.(writer);
  return writer.flush(type.charCodeAt(0));
}

// Strings end at a NUL on the wire, so one inside would break the client's framing.
const terminable = (text: string): string => text.replaceAll('\0', '\uFFFD');

export const passwordRequest = message('R', (it) => it.addInt32(3));
export const authenticationOk = message('R', (it) => it.addInt32(0));
export const parseComplete = message('1');
export const bindComplete = message('2');
export const closeComplete = message('3');
export const emptyQuery = message('I');
export const portalSuspended = message('s');

export function negotiateVersion(unknownOptions: string[]): Buffer {
  return message('v', (writer) => {
    writer.addInt32(3 << 16).addInt32(unknownOptions.length);
    for (const option of unknownOptions) writer.addCString(option);
  });
}

export function parameterStatus(name: string, value: string): Buffer {
  return message('S', (it) => it.addCString(name).addCString(value));
}

/** The key is for cancelling a query. None runs for long, so cancel requests are ignored. */
export function backendKey(pid: number): Buffer {
  return message('K', (it) => it.addInt32(pid).addInt32(0));
}

export function readyForQuery(status: 'idle' | 'open' | 'failed'): Buffer {
  return message('Z', (it) => it.addString({ idle: 'I', open: 'T', failed: 'E' }[status]));
}

export function commandComplete(tag: string): Buffer {
  return message('C', (it) => it.addCString(tag));
}

export function parameterDescription(oids: number[]): Buffer {
  return message('t', (writer) => {
    writer.addInt16(oids.length);
    for (const oid of oids) writer.addInt32(oid);
  });
}

export function rowDescription(columns: Column[]): Buffer {
  if (columns.length === 0) return message('n');
  return message('T', (writer) => {
    writer.addInt16(columns.length);
    for (const { name, type, binary } of columns) {
      const [table, attribute, modifier] = [0, 0, -1];
      writer.addCString(name).addInt32(table).addInt16(attribute);
      writer.addInt32(TYPES[type].oid).addInt16(TYPES[type].size).addInt32(modifier);
      writer.addInt16(binary ? 1 : 0);
    }
  });
}

export function dataRow(row: Row, columns: Column[]): Buffer {
  return message('D', (writer) => {
    writer.addInt16(row.length);
    row.forEach((value, index) => {
      const column = columns[index];
      const bytes = value !== null && column?.binary && TYPES[column.type].toBinary?.(value);
      if (value === null) writer.addInt32(-1);
      else if (bytes) writer.addInt32(bytes.length).add(bytes);
      else writer.addInt32PrefixedString(value);
    });
  });
}

export function notification(pid: number, channel: string, payload: string): Buffer {
  return message('A', (it) => it.addInt32(pid).addCString(channel).addCString(terminable(payload)));
}

export function report(
  severity: Severity,
  condition: Condition,
  text: string,
  hint?: string,
): Buffer {
  const fields = { S: severity, V: severity, C: SQLSTATE[condition], M: text, H: hint };
  return message(severity === 'ERROR' || severity === 'FATAL' ? 'E' : 'N', (writer) => {
    for (const [code, value] of Object.entries(fields)) {
      if (value) writer.addCString(code + terminable(value));
    }
    writer.addCString('');
  });
}
