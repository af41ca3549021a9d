/**
 * It starts with the time, so that the hub files it beside the last one, on the same page of its
 * index. `crypto.randomUUID` is missing on pages served over plain HTTP.
 */
export const newIdempotencyKey = (): string =>
  [Date.now(), ...crypto.getRandomValues(new Uint32Array(3))].join('-');
