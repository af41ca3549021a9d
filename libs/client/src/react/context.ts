import {
  createContext,
  createElement,
  type ReactElement,
  type ReactNode,
  useCallback,
  useContext,
  useEffect,
  useRef,
  useSyncExternalStore,
} from 'react';
import type { ConnectionState } from '../state.js';
import type { Rowcast } from '../rowcast.js';
import type { Handlers } from '../stream.js';
import { IDLE } from '../state.js';

export const ClientContext = createContext<Rowcast | undefined>(undefined);

export function RowcastProvider(props: { client: Rowcast; children?: ReactNode }): ReactElement {
  return createElement(ClientContext.Provider, { value: props.client }, props.children);
}

export function useRowcast(): Rowcast {
  const client = useContext(ClientContext);
  if (!client) throw new Error('Rowcast hooks must be used inside a <RowcastProvider>.');
  return client;
}

export function useConnection(): ConnectionState {
  const client = useRowcast();
  return useSyncExternalStore(
    useCallback((changed) => client.onState(changed), [client]),
    () => client.state,
    () => IDLE,
  );
}

/** Subscribes while the component is mounted. The handlers may change on every render. */
export function useSubscription(topics: string | readonly string[], handlers: Handlers): void {
  const client = useRowcast();
  const latest = useRef(handlers);
  useEffect(() => {
    latest.current = handlers;
  });

  const names = JSON.stringify(topics);
  const { acknowledge } = handlers;
  useEffect(() => {
    const subscription = client.subscribe(JSON.parse(names) as string[], {
      acknowledge,
      onNotification: (...frame) => latest.current.onNotification?.(...frame),
      onEvent: (event) => latest.current.onEvent?.(event),
      onNotify: (notify) => latest.current.onNotify?.(notify),
      onReset: (reset) => latest.current.onReset?.(reset),
      onReady: () => latest.current.onReady?.(),
      onError: (error) => latest.current.onError?.(error),
    });
    return () => subscription.unsubscribe();
  }, [client, names, acknowledge]);
}
