import type { ErrorCode, Page, Paging, RowcastError } from '#domain';

export interface Envelope<Data> {
  success: true;
  data?: Data;
  meta?: object;
}

export const JSON_TYPE = 'application/json; charset=utf-8';

/** A response whose envelope has been written already. */
export interface JsonResponse {
  status: number;
  body: string | Buffer;
}

export const ok = <Data = undefined>(data?: Data, meta?: object): Envelope<Data> => ({
  success: true,
  data,
  meta,
});

export function paged<Item>(
  { items, next }: Page<Item>,
  { limit, offset = 0 }: Paging,
): Envelope<Item[]> {
  return ok(items, { limit, offset, next });
}

export function failure({ message, code, details }: RowcastError): object {
  return { success: false, error: message, meta: { code, fields: details.fields } };
}

export const STATUS_OF: Record<ErrorCode, number> = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  rate_limited: 429,
  internal: 500,
  unavailable: 503,
};
