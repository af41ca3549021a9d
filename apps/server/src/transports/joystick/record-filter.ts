import { invalidField, type RowcastError } from '#domain';

export interface RecordFilter {
  device?: string;
  unseenBy?: string;
}

/** One comparison and what follows it. A backslash in the quoted value escapes the next character. */
const TERM = /\s*(device\s*=|seen\s*!~)\s*(?:'((?:\\.|[^'\\])+)'|"((?:\\.|[^"\\])+)")\s*(&&|$)/sy;

const unsupported = (): RowcastError =>
  invalidField('filter', "supports only device='ID' and seen!~'USER_ID', alone or joined by &&");

export function parseRecordFilter(text: string): RecordFilter {
  const filter: RecordFilter = {};
  const terms = new RegExp(TERM);
  for (;;) {
    const [, comparison, single, double = '', joiner] = terms.exec(text) ?? [];
    const field = comparison?.startsWith('device') ? 'device' : 'unseenBy';
    if (comparison === undefined || field in filter) throw unsupported();
    filter[field] = (single ?? double).replace(/\\(.)/gs, '$1');
    if (!joiner) return filter;
  }
}
