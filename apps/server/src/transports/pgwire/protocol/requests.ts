import { Fields, malformed } from './fields.js';

export interface Parse {
  kind: 'parse';
  name: string;
  sql: string;
  types: number[];
}

export interface Bind {
  kind: 'bind';
  portal: string;
  statement: string;
  formats: number[];
  values: (Buffer | null)[];
  resultFormats: number[];
  bytes: number;
}

export interface Reference {
  kind: 'describe' | 'close';
  target: 'statement' | 'portal';
  name: string;
}

export interface Execute {
  kind: 'execute';
  portal: string;
  maxRows: number;
}

export type ExtendedRequest = Parse | Bind | Reference | Execute;

/** The body of a Query or a PasswordMessage. */
export function decodeString(body: Buffer): string {
  const fields = new Fields(body);
  const text = fields.text();
  fields.end();
  return text;
}

export function decodeExtended(type: string, body: Buffer): ExtendedRequest {
  const fields = new Fields(body);
  const request = readExtended(type, fields, body.length);
  fields.end();
  return request;
}

function readExtended(type: string, fields: Fields, bytes: number): ExtendedRequest {
  switch (type) {
    case 'P': {
      const [name, sql] = [fields.text(), fields.text()];
      return { kind: 'parse', name, sql, types: fields.list(() => fields.int32()) };
    }
    case 'B': {
      const [portal, statement] = [fields.text(), fields.text()];
      const formats = fields.list(() => fields.uint16());
      const values = fields.list(() => fields.value());
      const resultFormats = fields.list(() => fields.uint16());
      return { kind: 'bind', portal, statement, formats, values, resultFormats, bytes };
    }
    case 'E':
      return { kind: 'execute', portal: fields.text(), maxRows: fields.int32() };
    default: {
      const target = fields.character();
      if (target !== 'S' && target !== 'P') throw malformed();
      return {
        kind: type === 'D' ? 'describe' : 'close',
        target: target === 'S' ? 'statement' : 'portal',
        name: fields.text(),
      };
    }
  }
}
