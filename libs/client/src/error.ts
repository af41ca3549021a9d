export interface ErrorDetails {
  code?: string;
  status?: number;
  fields?: Record<string, string>;
  channel?: string;
  retryAfterMs?: number;
  cause?: unknown;
}

/** Whatever the hub refused, or a failure to reach it (`code` is then `unreachable`). */
export class RowcastError extends Error {
  override readonly name = 'RowcastError';
  readonly code: string;
  /** The HTTP status, or 0 if there was no HTTP response. */
  readonly status: number;
  /** A sentence for each invalid field. */
  readonly fields: Record<string, string>;
  readonly channel: string | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(message: string, details: ErrorDetails = {}) {
    super(message, { cause: details.cause });
    this.code = details.code ?? 'unknown';
    this.status = details.status ?? 0;
    this.fields = details.fields ?? {};
    this.channel = details.channel;
    this.retryAfterMs = details.retryAfterMs;
  }

  /** Whether the same call may succeed later. */
  get retryable(): boolean {
    return this.code === 'unreachable' || [429, 502, 503, 504].includes(this.status);
  }
}

export function asRowcastError(cause: unknown): RowcastError {
  if (cause instanceof RowcastError) return cause;
  return new RowcastError(cause instanceof Error ? cause.message : String(cause), { cause });
}
