import { useEffect } from 'react';
import type { Notification } from 'rowcast-client';

type Test = (arrival: Notification) => boolean;

let current: Test | undefined;

/** Whether the page will show it without being asked to. */
export const comesOnScreen: Test = (arrival) => current?.(arrival) ?? false;

/** For the page's list to say which arrivals it shows as they come. */
export function useShowsArrivals(test: Test): void {
  useEffect(() => {
    current = test;
    return () => (current = undefined);
  });
}
