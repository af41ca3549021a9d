import { useCallback, useEffect, useRef, useState } from 'react';
import { asRowcastError, type RowcastError } from '../error.js';
import { sleep } from '../timing.js';

const MIN_GAP_MS = 250;
const RETRY_MS = 3000;

export interface Reloading<T> {
  data: T | undefined;
  error: RowcastError | undefined;
  reload: () => void;
}

/**
 * Loads a value, and again after each `reload`. One request is in flight at a time and the last one
 * starts after the last change, so a slow response never overwrites a newer one and a flood of changes
 * costs a few requests a second. The value is kept while `key` stays the same.
 */
export function useReloading<T>(key: string, load: () => Promise<T>): Reloading<T> {
  const [result, setResult] = useState<{ key: string; data?: T; error?: RowcastError }>();
  const reloader = useRef<() => void>(undefined);

  useEffect(() => {
    const run = { stale: false, busy: false, ended: false };
    const drain = async (): Promise<void> => {
      run.busy = true;
      while (run.stale && !run.ended) {
        run.stale = false;
        const outcome = await load().then(
          (data) => ({ data, error: undefined }),
          (cause: unknown) => ({ error: asRowcastError(cause) }),
        );
        setResult((old) => (run.ended ? old : { ...(old?.key === key && old), key, ...outcome }));
        if (outcome.error?.retryable) setTimeout(reload, RETRY_MS);
        await sleep(MIN_GAP_MS);
      }
      run.busy = false;
    };
    const reload = (): void => {
      run.stale = true;
      if (!run.busy) void drain();
    };
    reloader.current = reload;
    reload();
    return () => {
      run.ended = true;
    };
  }, [key, load]);

  const current = result?.key === key ? result : undefined;
  const reload = useCallback(() => reloader.current?.(), []);
  return { data: current?.data, error: current?.error, reload };
}
