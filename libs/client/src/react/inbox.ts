import {
  createElement,
  type CSSProperties,
  type ReactElement,
  useContext,
  useEffect,
  useState,
} from 'react';
import type { InboxSettings, RowcastInbox } from '../element/inbox-element.js';
import type { Notification } from '../model.js';
import { ClientContext } from './context.js';
import type { LiveInbox } from './use-inbox.js';

/** What `useInbox` returns. */
export type Inbox = LiveInbox;

export interface InboxProps extends Partial<InboxSettings> {
  className?: string;
  style?: CSSProperties;
  /** A link was clicked. Call `event.preventDefault()` to follow it with your own router. */
  onNavigate?: (event: CustomEvent<{ url: string; notification: Notification }>) => void;
}

/** The bell. Without `hub` or `client`, it uses the client of the provider around it. */
export function Inbox({ className, style, onNavigate, ...settings }: InboxProps): ReactElement {
  const [element, ref] = useState<RowcastInbox | null>(null);
  const provided = useContext(ClientContext);

  // Loaded only here, so that a page with hooks alone does not carry it.
  useEffect(() => void import('../element/index.js'), []);

  // React 18 would make attributes of these. The element takes properties that predate it.
  useEffect(() => {
    const { hub, tokenUrl, token, labels, theme, toasts } = settings;
    const client = settings.client ?? ((hub ?? tokenUrl ?? token) ? undefined : provided);
    Object.assign(element ?? {}, { hub, tokenUrl, token, client, labels, theme, toasts });
  });

  useEffect(() => {
    const listener = (event: Event): void => onNavigate?.(event as CustomEvent<never>);
    element?.addEventListener('rowcast-navigate', listener);
    return () => element?.removeEventListener('rowcast-navigate', listener);
  }, [element, onNavigate]);

  return createElement('rowcast-inbox', { ref, class: className, style });
}
