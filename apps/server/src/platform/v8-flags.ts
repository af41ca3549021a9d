import { setFlagsFromString } from 'node:v8';

/** Bytes of bytecode that a function runs between V8's looks at it. Its own choice is 67,584. */
const INTERRUPT_BUDGET = 1000;

/**
 * A request passes once through hundreds of small functions, so V8 would leave most of them
 * unoptimised for tens of thousands of requests. Only Node 20 has this flag; later ones reject it.
 */
export function optimiseEarly(): void {
  if (process.versions.node.startsWith('20.'))
    setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);
}

/**
 * If a collection finds a page of rows in use, V8 may put all later rows straight into its old
 * generation. They die at once, but then only a full collection frees them and their payloads.
 */
export function allocateYoung(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}
