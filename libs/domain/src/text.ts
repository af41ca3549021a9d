const encoder = new TextEncoder();

const byteLength = (text: string): number => encoder.encode(text).length;

/** Measures only when it must: a UTF-16 unit takes one to three bytes. */
export function fitsBytes(text: string, max: number): boolean {
  return text.length * 3 <= max || (text.length <= max && byteLength(text) <= max);
}

export function fitsCharacters(text: string, max: number): boolean {
  return text.length <= max || (text.length <= max * 2 && Array.from(text).length <= max);
}

/** Postgres cannot store NUL and UTF-8 cannot carry half a surrogate pair, so no engine gets them. */
export function textProblem(text: string): string | null {
  if (text.includes('\0')) return 'must not contain the NUL character';
  if (!text.isWellFormed()) return 'must not contain a lone surrogate, which is not valid Unicode';
  return null;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Why a parsed JSON value could not be stored as it was sent, if it could not. */
export function jsonProblem(value: unknown, maxDepth: number, depth = 1): string | null {
  if (typeof value === 'string') return textProblem(value);
  if (typeof value === 'number') return numberProblem(value);
  if (typeof value !== 'object' || value === null) return null;
  if (depth > maxDepth) return `must not be nested more than ${maxDepth} levels deep`;
  for (const [key, child] of Object.entries(value)) {
    const problem = textProblem(key) ?? jsonProblem(child, maxDepth, depth + 1);
    if (problem) return problem;
  }
  return null;
}

function numberProblem(value: number): string | null {
  // Parsing has already rounded a 64-bit id. From 1e21 up, only the JSON text can show that.
  const rounded = Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) < 1e21;
  return rounded || !Number.isFinite(value)
    ? 'holds a number too large to keep exactly; send it as a string'
    : null;
}
